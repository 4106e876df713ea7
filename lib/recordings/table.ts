import { PlumblineError } from '../errors';
import { findSeparator, isComment, splitLine, type Row } from './cells';
import { findLayout, type Layout } from './layout';
import { badLine, MAX_FILE_BYTES, MAX_ROWS, quote, tooLarge } from './limits';
import { linesOf } from './lines';
import { parseNumber } from './numbers';
import { isZip, readWorkbook } from './workbook';

const HEAD_BYTES = 65_536;
const HEAD_ROWS = 400;

export type Source = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** A user's file as columns and rows, read once, in pieces. */
export interface Table extends Layout {
  batches: AsyncIterable<Row[]>;
  warnings: string[];
}

export interface Reading {
  line: number;
  values: number[];
  label: string;
}

/** Takes pieces until there are enough, and gives them with the whole stream, those pieces included. */
async function peek<T extends { length: number }>(
  stream: AsyncGenerator<T>,
  enough: number,
): Promise<[T[], AsyncGenerator<T>]> {
  const head: T[] = [];
  for (let size = 0; size < enough;) {
    const next = await stream.next();
    if (next.done) break;
    head.push(next.value);
    size += next.value.length;
  }
  async function* whole(): AsyncGenerator<T> {
    yield* head;
    yield* stream;
  }
  return [head, whole()];
}

async function* limited(source: Source): AsyncGenerator<Uint8Array> {
  let size = 0;
  for await (const chunk of source) {
    if ((size += chunk.length) > MAX_FILE_BYTES) throw tooLarge('The file', MAX_FILE_BYTES);
    for (let at = 0; at < chunk.length; at += HEAD_BYTES) yield chunk.subarray(at, at + HEAD_BYTES);
  }
}

async function* mapBatches<A, B>(batches: AsyncIterable<A[]> | A[][], change: (item: A) => B): AsyncGenerator<B[]> {
  for await (const batch of batches) yield batch.map(change);
}

export async function openTable(source: Source): Promise<Table> {
  const warnings: string[] = [];
  const [first, chunks] = await peek(limited(source), HEAD_BYTES);
  const head = Buffer.concat(first);
  if (isZip(head)) {
    const rows = await readWorkbook(chunks, (text) => warnings.push(text));
    return { ...findLayout(rows.slice(0, HEAD_ROWS), false), batches: mapBatches([rows], (row) => row), warnings };
  }
  const [top, lines] = await peek(linesOf(head, chunks), HEAD_ROWS);
  const sample = top.flat().slice(0, HEAD_ROWS);
  const separator = findSeparator(sample);
  const layout = findLayout(
    sample.map((line) => splitLine(line, separator)).filter(({ cells }) => cells.length > 0),
    separator === ' ',
  );
  return { ...layout, batches: mapBatches(lines, (line) => splitLine(line, separator)), warnings };
}

const columnTitle = ({ columns }: Layout, index: number): string =>
  columns[index].name ? quote(columns[index].name) : `column ${index + 1}`;

/**
 * The numbers in the `wanted` columns of each row. A row that cannot be read stops it with the line and the cause,
 * except for the very last of a long file, which a logger has often cut short.
 */
export async function* readingsOf(table: Table, wanted: number[], labelAt?: number): AsyncGenerator<Reading[]> {
  const { columns, firstLine, header, warnings } = table;
  const numericWidth = columns.findLastIndex(({ numeric }) => numeric) + 1;
  const problemWith = ({ cells }: Row, values: number[]): string | null => {
    const bad = values.findIndex(Number.isNaN);
    if (bad >= 0) {
      const cell = cells[wanted[bad]];
      return `${columnTitle(table, wanted[bad])} ${cell ? `holds ${quote(cell)}, which is not a number` : 'is empty'}`;
    }
    // With no header, nothing says which of the numbers is missing.
    const short = header.length === 0 && cells.length < numericWidth;
    return short || cells.length > columns.length
      ? `it has ${cells.length} cells, and the other rows have ${columns.length}`
      : null;
  };

  let count = 0;
  let unread = null as PlumblineError | null;
  for await (const batch of table.batches) {
    const readings: Reading[] = [];
    for (const row of batch) {
      const { line, cells } = row;
      if (line < firstLine || cells.length === 0) continue;
      const values = wanted.map((index) => parseNumber(cells[index] ?? '', columns[index].mark));
      const problem = problemWith(row, values);
      const isText = (problem || !columns[0].numeric) && isComment(row);
      if (isText || (problem && cells.join() === header.join())) continue;
      if (unread) throw unread;
      if (problem) unread = badLine(line, problem);
      else readings.push({ line, values, label: labelAt === undefined ? '' : (cells[labelAt] ?? '') });
    }
    if ((count += readings.length) > MAX_ROWS) {
      throw new PlumblineError('too-large', `The file is over the limit of ${MAX_ROWS.toLocaleString('en')} rows.`);
    }
    yield readings;
  }
  if (unread && count < HEAD_ROWS) throw unread;
  if (unread) warnings.push(`The last row is left out. ${unread.message}`);
}

/** The same table, which shows each row of data to `see` as it goes by. */
export function watching(table: Table, see: (row: Row) => unknown): Table {
  const shown = (row: Row): Row => {
    if (row.line >= table.firstLine) see(row);
    return row;
  };
  return { ...table, batches: mapBatches(table.batches, shown) };
}
