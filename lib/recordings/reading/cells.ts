import { parse } from 'csv-parse/sync';
import { best } from '../../calibration/maths/statistics';
import type { Line } from './lines';
import { isNumber } from './numbers';

export interface Row {
  line: number;
  /** Trimmed, and with no empty cells at the end. */
  cells: string[];
  /** It is known not to be a row of readings. */
  isMessage?: boolean;
}

/** In order of preference. A space stands for any run of white space. */
const SEPARATORS = ['\t', ';', ',', '|', ' '];
const COMMENT = /^\s*(#|%|\/\/)\s*/;

function splitQuoted(text: string, separator: string): string[] {
  if (separator === ' ') return (text.match(/"[^"]*"|\S+/g) ?? []).map((cell) => cell.replace(/^"(.*)"$/, '$1'));
  try {
    return parse(text, { delimiter: separator, relax_quotes: true, ltrim: separator !== '\t' })[0] ?? [];
  } catch {
    return text.split(separator);
  }
}

export function withoutEmptyEnd(cells: string[]): string[] {
  while (cells.length > 0 && cells[cells.length - 1] === '') cells.pop();
  return cells;
}

export function splitLine({ number, text }: Line, separator: string): Row {
  const cells = text.includes('"')
    ? splitQuoted(text, separator)
    : separator === ' '
      ? text.trim().split(/\s+/)
      : text.split(separator);
  return { line: number, cells: withoutEmptyEnd(cells.map((cell) => cell.trim())) };
}

export const isComment = ({ cells }: Row): boolean =>
  COMMENT.test(cells[0] ?? '') && !/^#[A-Z/0]+[!?]?$/.test(cells[0]);
export const uncomment = (cell: string): string => cell.replace(COMMENT, '');

/** The separator that gives the most lines with three numbers or more, and then the least that is not a number. */
export function findSeparator(lines: Line[]): string {
  return best(SEPARATORS, (separator) => {
    const rows = lines.map((line) => splitLine(line, separator).cells.filter(Boolean));
    const numbers = rows.map((cells) => cells.filter(isNumber).length);
    const cells = rows.reduce((total, row) => total + row.length, 1);
    const numeric = numbers.reduce((total, count) => total + count, 0) / cells;
    // White space splits the words of a note too, so it gets no credit for being tidier.
    return numbers.filter((count) => count >= 3).length + (separator === ' ' ? 0 : 0.5 * numeric + 0.1);
  });
}
