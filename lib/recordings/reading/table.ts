import { findSeparator, splitLine, type Row } from './cells';
import { dressedForm, labelsIn, type Form } from './dressed-lines';
import { jsonForm } from './json-lines';
import { findLayout, withNames, type Layout } from './layout';
import { MAX_FILE_BYTES, tooLarge } from '../limits';
import { linesOf, type Line } from './lines';
import { isZip, readWorkbook } from './workbook';

const HEAD_BYTES = 65_536;
export const HEAD_ROWS = 400;

export type Source = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** A user's file as columns and rows, read once, in pieces. */
export interface Table extends Layout {
  batches: AsyncIterable<Row[]>;
  warnings: string[];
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

async function* rowsBy(form: Form, batches: AsyncIterable<Line[]>): AsyncGenerator<Row[]> {
  const read = form.reader();
  for await (const lines of batches) yield read(lines);
  yield read(null);
}

export async function openTable(source: Source): Promise<Table> {
  const warnings: string[] = [];
  const [pieces, chunks] = await peek(limited(source), HEAD_BYTES);
  const head = Buffer.concat(pieces);
  if (isZip(head)) {
    const rows = await readWorkbook(chunks, (text) => warnings.push(text));
    return { ...findLayout(rows.slice(0, HEAD_ROWS), false), batches: mapBatches([rows], (row) => row), warnings };
  }
  const [top, lines] = await peek(linesOf(head, chunks), HEAD_ROWS);
  const sample = top.flat().slice(0, HEAD_ROWS);
  const separator = findSeparator(sample);
  const form = jsonForm(sample) ?? dressedForm(sample, separator);
  if (form) {
    const found = findLayout(form.reader()(sample), false);
    // A first line of another shape may be a title or a garbled reading, so it is counted with those that are left out.
    const layout = withNames(found.header.length > 0 ? found : { ...found, firstLine: 1 }, form.names);
    return { ...layout, batches: rowsBy(form, lines), warnings };
  }
  const layout = findLayout(
    sample.map((line) => splitLine(line, separator)).filter(({ cells }) => cells.length > 0),
    separator === ' ',
  );
  const first = layout.header.length === 0 && sample.find(({ number }) => number === layout.firstLine);
  const labels = first ? labelsIn(first) : [];
  const numeric = layout.columns.filter((column) => column.numeric);
  if (labels.length === numeric.length) numeric.forEach((column, i) => (column.name = labels[i]));
  return { ...layout, batches: mapBatches(lines, (line) => splitLine(line, separator)), warnings };
}

/** The same table, which shows each row of data to `see` as it goes by. */
export function watching(table: Table, see: (row: Row) => unknown): Table {
  const shown = (row: Row): Row => {
    if (row.line >= table.firstLine) see(row);
    return row;
  };
  return { ...table, batches: mapBatches(table.batches, shown) };
}
