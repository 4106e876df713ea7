import { isPlumblineError, messageOf, PlumblineError, type ErrorCode, type InvalidInput } from './errors';
import { phrase, type Phrase } from './phrase';
import { invalidPhrase } from './problem-phrases';
import { inEnglish } from './voice';

// What the server says goes out twice: in English for programs and records, and as a phrase for a screen to translate.

/** A failure that an operator may have to read. */
export class SpokenError extends PlumblineError {
  constructor(
    code: ErrorCode,
    readonly phrase: Phrase,
    options?: ErrorOptions,
  ) {
    super(code, inEnglish(phrase), options);
  }
}

/** An error that has no phrase is for an engineer. Other languages say so, and quote its English. */
export function phraseOf(error: unknown): Phrase {
  const { phrase: said, what, problems }: Partial<SpokenError & InvalidInput> = isPlumblineError(error) ? error : {};
  if (what && problems) return invalidPhrase(what, problems);
  return said ?? phrase('error.untranslated', { english: messageOf(error) });
}

type Spoken<Name extends string, Said> = Record<Name, Said extends null ? null : string> &
  Record<`${Name}Phrase`, Said>;

/** `spoken('note', said)` gives the fields `note` and `notePhrase`. */
export const spoken = <Name extends string, Said extends Phrase | null>(name: Name, said: Said): Spoken<Name, Said> =>
  ({ [name]: said && inEnglish(said), [`${name}Phrase`]: said }) as Spoken<Name, Said>;
