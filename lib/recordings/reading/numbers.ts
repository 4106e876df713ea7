export type DecimalMark = '.' | ',';

const PLAIN = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const GROUPED: Record<DecimalMark, RegExp> = {
  '.': /^[+-]?[1-9]\d{0,2}([,'’ \u00a0\u202f]\d{3})+(\.\d+)?$/,
  ',': /^[+-]?[1-9]\d{0,2}([.'’ \u00a0\u202f]\d{3})+(,\d+)?$/,
};

/** NaN unless the whole cell is a finite number. */
export function parseNumber(cell: string, mark: DecimalMark): number {
  let text = cell;
  if (mark === ',' || !PLAIN.test(text)) {
    text = text
      .replace(/[！-～]/g, (wide) => wide.normalize('NFKC'))
      .replace(/^[−–]/, '-')
      .replace(/^'/, '');
    if (GROUPED[mark].test(text)) text = text.replace(mark === '.' ? /[^\d.+-]/g : /[^\d,+-]/g, '');
    if (mark === ',' && /\d,(\d|$)|^[+-]?,\d/.test(text)) text = text.replace(',', '.');
    if (!PLAIN.test(text) || cell.endsWith(',')) return NaN;
  }
  const value = Number(text);
  return Number.isFinite(value) ? value : NaN;
}

export const isNumber = (cell: string): boolean =>
  !Number.isNaN(parseNumber(cell, '.')) || !Number.isNaN(parseNumber(cell, ','));

/**
 * `1,234` could be either. One cell that can be read only one way settles it for its column, and for the columns that
 * have no such cell. Failing that, the mark groups thousands only if smaller numbers in the column go without it.
 */
export function decimalMarks(columns: string[][]): DecimalMark[] {
  const evidence = columns.map((cells): DecimalMark | null => {
    const numbers = cells.filter(isNumber);
    const sure = numbers.find((cell) => /[.,]/.test(cell) && !/^[+−–-]?[1-9]\d{0,2}[.,]\d{3}$/.test(cell));
    if (!sure) return null;
    const last = sure.lastIndexOf('.') > sure.lastIndexOf(',') ? '.' : ',';
    const repeated = sure.indexOf(last) !== sure.lastIndexOf(last);
    return repeated === (last === '.') ? ',' : '.';
  });
  const grouping = (mark: DecimalMark): boolean =>
    columns.some(
      (cells) => cells.some((cell) => cell.includes(mark)) && cells.some((cell) => /^[+-]?\d{2,3}$/.test(cell)),
    );
  const written = columns.flat().some((cell) => isNumber(cell) && cell.includes(',')) ? ',' : '.';
  const other = written === ',' ? '.' : ',';
  const usual = evidence.findLast((mark) => mark !== null) ?? (grouping(written) ? other : written);
  return evidence.map((mark) => mark ?? usual);
}
