import { PlumblineError } from '../../core/errors';
import { badLine, MAX_LINE_CHARACTERS } from '../limits';

export interface Line {
  /** From 1, as an editor counts. */
  number: number;
  text: string;
}

/** UTF-16 with no mark shows itself by the zero half of every digit. */
function encodingOf(head: Uint8Array): string {
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le';
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be';
  const zeros = [0, 1].map((half) => head.filter((byte, i) => byte === 0 && i % 2 === half).length);
  if (zeros[1] > head.length / 4 && zeros[0] < head.length / 40) return 'utf-16le';
  if (zeros[0] > head.length / 4 && zeros[1] < head.length / 40) return 'utf-16be';
  if (head[0] === 0xd0 && head[1] === 0xcf) {
    throw new PlumblineError('bad-input', 'The file is an old or password-protected workbook. Save it as xlsx or CSV.');
  }
  if (head.subarray(0, 512).includes(0)) {
    throw new PlumblineError('bad-input', 'The file is not text or an xlsx workbook. Unpack it, or save it as CSV.');
  }
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(head, { stream: true });
    return 'utf-8';
  } catch {
    return 'windows-1252';
  }
}

/** A whole small file, in whichever encoding it was saved. */
export const decodeText = (bytes: Uint8Array): string => new TextDecoder(encodingOf(bytes)).decode(bytes);

const opensQuote = (text: string): boolean =>
  text.includes('"') && /(^|[,;\t|])"(?:[^"]|"")*$/.test(text) && text.split('"').length % 2 === 0;

/** The lines that hold anything, in batches. A quoted cell may run over several lines. */
export async function* linesOf(head: Uint8Array, chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Line[]> {
  const decoder = new TextDecoder(encodingOf(head));
  let rest = '';
  let count = 0;
  let open = null as Line | null;
  const take = (texts: string[]): Line[] => {
    const lines: Line[] = [];
    for (const text of texts) {
      count++;
      const line: Line = open ? { number: open.number, text: `${open.text} ${text}` } : { number: count, text };
      if (line.text.length > MAX_LINE_CHARACTERS) {
        throw badLine(
          line.number,
          open ? 'a quotation mark is never closed' : `it is over ${MAX_LINE_CHARACTERS} characters long`,
        );
      }
      open = opensQuote(line.text) ? line : null;
      if (!open && line.text.length > 0) lines.push(line);
    }
    return lines;
  };

  for await (const chunk of chunks) {
    // A CR at the very end may be half of a CRLF.
    const texts = (rest + decoder.decode(chunk, { stream: true })).split(/\r\n|\n|\r(?!$)/);
    rest = texts.pop() ?? '';
    yield take(rest.length > MAX_LINE_CHARACTERS ? [...texts, rest] : texts);
  }
  // DOS ends a file with Ctrl-Z, and a logger that lost power leaves zeros.
  yield take([(rest + decoder.decode()).replace(/\p{Cc}+$/u, '')]);
  if (open) throw badLine(open.number, 'a quotation mark is never closed');
}
