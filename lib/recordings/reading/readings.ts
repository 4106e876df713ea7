import type { PlumblineError } from '../../core/errors';
import { counted } from '../../core/voice';
import { badLine, MAX_ROWS, quote, tooManyRows } from '../limits';
import { isComment, type Row } from './cells';
import { columnTitle } from './columns';
import { isNumber, parseNumber } from './numbers';
import { HEAD_ROWS, type Table } from './table';

const FAILED_READING = /^([+-]?(nan|inf\w*)|n\/a|null|#.*[!?])$/i;

export interface Reading {
  line: number;
  values: number[];
  label: string;
  /** A line of words came before it. */
  afterWords: boolean;
}

export interface Wanted {
  /** x, y and z, and any others that every row must have. */
  needed: number[];
  /** These follow in the values, as NaN where a row has none. */
  optional?: number[];
  labelAt?: number;
  /** Counts of this many bits were logged as unsigned. */
  signedBits?: number;
  /** How many of the first optional columns are such counts too. */
  optionalCounts?: number;
}

/** A prompt or a message. A row of NaN, or one with a damaged cell, is neither. */
function isWords({ cells, isMessage }: Row, values: number[]): boolean {
  const [first] = cells.filter(Boolean);
  const readings = values.slice(0, 3).filter(Number.isFinite).length;
  const startsAsWords = !isNumber(first) && (/\p{L}{2}/u.test(cells.join(' ')) || !/\d/.test(cells.join()));
  return isMessage ?? (startsAsWords && readings < 2 && !cells.some((cell) => FAILED_READING.test(cell)));
}

class Tally {
  private count = 0;
  private first = 0;

  add(line: number): void {
    if (this.count++ === 0) this.first = line;
  }

  warning(what: string): string[] {
    return this.count > 0 ? [`Left out ${counted(this.count, 'line')} ${what}, the first on line ${this.first}.`] : [];
  }
}

/**
 * The numbers in the wanted columns of each row. A row that cannot be read stops it with the line and the cause, except
 * for the very last of a long file, which a logger has often cut short.
 */
export async function* readingsOf(table: Table, wanted: Wanted): AsyncGenerator<Reading[]> {
  const { needed, optional = [], labelAt, signedBits, optionalCounts = 0 } = wanted;
  const { columns, firstLine, header, warnings } = table;
  const all = [...needed, ...optional];
  const numericWidth = columns.findLastIndex(({ numeric }) => numeric) + 1;
  const problemWith = ({ cells }: Row, values: number[]): string | null => {
    const bad = values.findIndex(Number.isNaN);
    if (bad >= 0 && bad < needed.length) {
      const cell = cells[needed[bad]];
      return `${columnTitle(table, needed[bad])} ${cell ? `holds ${quote(cell)}, which is not a number` : 'is empty'}`;
    }
    // With no header, nothing says which of the numbers is missing.
    const short = header.length === 0 && cells.length < numericWidth;
    return short || cells.length > columns.length
      ? `it has ${cells.length} cells, and the other rows have ${columns.length}`
      : null;
  };
  const signed = (value: number, i: number): number => {
    const isCount = i < 3 || (i >= needed.length && i < needed.length + optionalCounts);
    return signedBits && isCount && value >= 2 ** (signedBits - 1) ? value - 2 ** signedBits : value;
  };

  const words = new Tally();
  const others = new Tally();
  let count = 0;
  let afterWords = false;
  let unread = null as PlumblineError | null;
  for await (const batch of table.batches) {
    const readings: Reading[] = [];
    for (const row of batch) {
      const { line, cells } = row;
      if (line < firstLine || cells.length === 0) continue;
      const values = all.map((index) => parseNumber(cells[index] ?? '', columns[index].mark));
      const problem = problemWith(row, values);
      const isText = (problem || !columns[0].numeric) && isComment(row);
      if (isText || (problem && cells.join() === header.join())) afterWords = true;
      else if (problem && isWords(row, values)) {
        words.add(line);
        afterWords = true;
      } else if (problem && header.length > 0 && needed.slice(0, 3).every((index) => !cells[index])) others.add(line);
      else if (unread) throw unread;
      else if (problem) unread = badLine(line, problem);
      else {
        const label = labelAt === undefined ? '' : (cells[labelAt] ?? '');
        readings.push({ line, values: signedBits ? values.map(signed) : values, label, afterWords });
        afterWords = false;
      }
    }
    if ((count += readings.length) > MAX_ROWS) throw tooManyRows();
    yield readings;
  }
  if (unread && count < HEAD_ROWS) throw unread;
  if (unread) warnings.push(`The last row is left out. ${unread.message}`);
  warnings.push(...words.warning('of words'), ...others.warning('with nothing in x, y and z'));
}
