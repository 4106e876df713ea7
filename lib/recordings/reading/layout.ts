import { best } from '../../calibration/maths/statistics';
import { PlumblineError } from '../../core/errors';
import { badLine } from '../limits';
import { isComment, uncomment, type Row } from './cells';
import { axisOf, parseName } from './headings';
import { decimalMarks, isNumber, parseNumber, type DecimalMark } from './numbers';

export interface Column {
  /** As the header has it, unit and all; empty if there is no header. */
  name: string;
  numeric: boolean;
  mark: DecimalMark;
  /** Its first few values. */
  examples: string[];
  /** It only goes up in the first rows, as a time or a count does. */
  rising: boolean;
}

export interface Layout {
  columns: Column[];
  /** Rows from this line on are data. */
  firstLine: number;
  header: string[];
}

const UNIT_ONLY = /^[([]?(m?g|gn|m\/s.{0,4}|m?s|sec|°.?|deg.*|rad.*|[cfk]|lsb|counts?|raw|-|)[)\]]?$/i;
const FAILED_NUMBER = /^([+-]?(nan|inf\w*)|n\/a|null|#.*[!?]|\P{L}*\d\P{L}*)$/iu;
const EXAMPLES = 3;
const LEAST_RISING = 5;

const numbersIn = ({ cells }: Row): number => cells.filter(isNumber).length;
/** A row of NaN, or of numbers in some other notation, is damaged data and not a header. */
const isWords = (row: Row): boolean =>
  numbersIn(row) === 0 &&
  row.cells.filter(Boolean).length >= 3 &&
  row.cells.filter((cell) => FAILED_NUMBER.test(cell)).length < 2;

/** Split at spaces, `x (g)` and a leading `#` have become cells of their own. */
function headerCells(cells: string[], spaced: boolean): string[] {
  const names = cells.map((cell, i) => (i === 0 ? uncomment(cell) : cell));
  if (!spaced) return names;
  return names
    .filter(Boolean)
    .reduce<string[]>(
      (all, cell) => (/^[([]/.test(cell) && all.length ? all.with(-1, `${all.at(-1)} ${cell}`) : [...all, cell]),
      [],
    );
}

const namesAxes = ({ cells }: Row): boolean =>
  new Set(cells.flatMap((cell) => axisOf(parseName(uncomment(cell)).words)?.axis ?? [])).size === 3;

function isRising(cells: string[], mark: DecimalMark): boolean {
  const values = cells.map((cell) => parseNumber(cell, mark));
  const rises = values.filter((value, i) => value > values[i - 1]).length;
  return rises >= Math.max(LEAST_RISING - 1, values.length / 100) && !values.some((value, i) => value < values[i - 1]);
}

/** Finds the table among the first rows of a file: past titles and comments, with a header or without. */
export function findLayout(rows: Row[], spaced: boolean): Layout {
  const numeric = rows.filter((row) => !isComment(row) && numbersIn(row) >= 3);
  if (numeric.length === 0) {
    const found = rows.length === 0 ? 'is empty' : 'has no row with three numbers in it';
    throw new PlumblineError('bad-input', `The file ${found}. A recording needs x, y and z in each row.`);
  }
  const counts = numeric.map(numbersIn);
  const usual = best(counts.toReversed(), (count) => counts.filter((other) => other === count).length);
  const body = numeric.filter((_, i) => counts[i] === usual);
  const above = rows.slice(0, rows.indexOf(body[0]));
  const numericWidth = body[0].cells.findLastIndex(isNumber) + 1;

  const words = above.filter(isWords);
  const units =
    words.length > 1 && words[words.length - 1].cells.every((cell) => UNIT_ONLY.test(cell)) ? words.pop() : undefined;
  const fits = (row: Row): boolean => {
    const { length } = headerCells(row.cells, spaced);
    return spaced || isComment(row) ? length === body[0].cells.length : true;
  };
  // A prompt may come between the header and the first row.
  const headerRow = words.filter(namesAxes).findLast(fits) ?? words.findLast(fits);
  const header = headerRow ? headerCells(headerRow.cells, spaced) : [];
  if (headerRow && header.length < numericWidth) {
    const advice = 'If commas mark decimals, put semicolons between the columns';
    throw badLine(
      body[0].line,
      `it has ${numericWidth} cells, but the header on line ${headerRow.line} has ${header.length}. ${advice}`,
    );
  }
  // With no header, a damaged first row must not pass for a title.
  const damaged = above.find(
    (row) => !isComment(row) && numbersIn(row) >= 2 && row.cells.length === body[0].cells.length,
  );
  const firstLine = headerRow ? Math.max(headerRow.line, units?.line ?? 0) + 1 : (damaged ?? body[0]).line;

  const width = Math.max(header.length, ...body.map(({ cells }) => cells.length));
  const values = Array.from({ length: width }, (_, i) => body.map(({ cells }) => cells[i] ?? ''));
  const marks = decimalMarks(values);
  const columns = values.map((cells, i): Column => {
    const unit = units?.cells[i]?.replace(/[()[\]]/g, '');
    const name = `${header[i] ?? ''}${unit ? ` (${unit})` : ''}`;
    return {
      name,
      numeric: cells.filter(isNumber).length > cells.length / 2,
      mark: marks[i],
      examples: cells.slice(0, EXAMPLES),
      rising: isRising(cells, marks[i]),
    };
  });
  return { columns, firstLine, header: headerRow?.cells ?? [] };
}

/** The same table, with names from its rows themselves. */
export function withNames(layout: Layout, names: string[]): Layout {
  const unseen: Column = { name: '', numeric: false, mark: '.', examples: [], rising: false };
  const columns = (names.some(Boolean) ? names : layout.columns.map(({ name }) => name)).map((name, i): Column => ({
    ...(layout.columns[i] ?? unseen),
    name,
    mark: '.',
  }));
  return names.some(Boolean) ? { ...layout, columns, header: names } : { ...layout, columns };
}
