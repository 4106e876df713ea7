import { IntlMessageFormat } from 'intl-messageformat';
import english from '@/messages/en.json';
import { rough, type Key, type Phrase, type Value, type Values } from './phrase';
import { namedTime } from './time-zone';

/** Messages in ICU's syntax, by key. */
export type Catalogue = Partial<Record<Key, string>>;

export type Say = (what: Key | Phrase, values?: Values) => string;

export interface Voice {
  language: string;
  /** The zone in which times are shown and typed. */
  timeZone: string;
  inZone(timeZone: string): Voice;
  say: Say;
  /** Three or four figures, with the language's decimal mark. */
  figure(value: number | null): string;
  /** Records are in English. This translates their fixed words, such as outcomes and steps, and leaves any other as it is. */
  word(recorded: string): string;
}

const RECORDED = new Map(
  Object.entries(english).flatMap(([key, text]) => (key.startsWith('record.') ? [[text, key as Key]] : [])),
);

export const capitalise = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** Users' text stays text, so `<` is no markup. */
export const compile = (message: string, language: string): IntlMessageFormat =>
  new IntlMessageFormat(message, language, undefined, { ignoreTag: true });

function remembering<Given, Made>(make: (given: Given) => Made): (given: Given) => Made {
  const made = new Map<Given, Made>();
  return (given) => made.get(given) ?? (made.set(given, make(given)).get(given) as Made);
}

/** A message that the catalogue lacks is said in English. */
export function voiceOf(language: string, catalogue: Catalogue, timeZone: string = 'UTC'): Voice {
  const messageFor = remembering((key: Key) =>
    key in catalogue ? compile(catalogue[key] ?? '', language) : compile(english[key] ?? key, 'en'),
  );
  const numberFormat = remembering(
    (decimals: number | undefined) =>
      new Intl.NumberFormat(language, {
        useGrouping: false,
        minimumFractionDigits: decimals,
        maximumFractionDigits: decimals ?? 12,
      }),
  );
  const tell = (value: Value): string => {
    if (typeof value === 'number') return numberFormat(undefined).format(value);
    if (typeof value !== 'object' || value === null) return String(value ?? '');
    if (Array.isArray(value)) return value.map(tell).join(' ');
    if ('word' in value) return word(value.word);
    if ('at' in value) return namedTime(value.at, timeZone);
    return 'key' in value ? say(value) : numberFormat(value.decimals).format(value.number);
  };
  const say: Say = (what, given) => {
    const { key, values = {}, capital } = typeof what === 'string' ? ({ key: what, values: given } as Phrase) : what;
    // A whole number stays a number, because a plural may turn on it.
    const told = Object.entries(values).map(([name, value]) => [name, Number.isInteger(value) ? value : tell(value)]);
    const text = String(messageFor(key).format(Object.fromEntries(told)));
    return capital ? capitalise(text) : text;
  };
  const word = (recorded: string): string => {
    const key = RECORDED.get(recorded);
    return key ? say(key) : recorded;
  };
  const inZone = (other: string): Voice => voiceOf(language, catalogue, other);
  return { language, timeZone, inZone, say, word, figure: (value) => tell(rough(value)) };
}

/** The language of records, logs, exports and the API's `message`. Their times are in UTC. */
export const ENGLISH = voiceOf('en', english);
export const inEnglish = ENGLISH.say;

/** For what is only ever written in English: reports, exports and messages to engineers. */
export const { figure } = ENGLISH;

export const counted = (count: number, thing: string): string => `${count} ${thing}${count === 1 ? '' : 's'}`;
