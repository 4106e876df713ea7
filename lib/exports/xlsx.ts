import { PassThrough } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import type { Workbook } from 'exceljs';
import type { PoolClient } from 'pg';
import type { Database } from '../records/database';
import type { RunFilter } from '../records/filter';
import { onOwnConnection } from './connection';
import { requireAtMost } from './limit';
import { runColumns, runTableSql } from './run-table';

const MAX_RUNS = 100_000;
const BATCH = 200;
const TEXT_FORMAT = '@';
const MOST_CELL_CHARACTERS = 32_767;

/**
 * XML cannot hold most control characters, half a surrogate pair, U+FFFE or U+FFFF, and it turns CR into LF. A workbook has an
 * escape for them, such as `_xFFFF_`, so an underscore that could be read as the start of one is escaped too.
 */
const NEEDS_ESCAPE = /_(?=x[0-9a-f]{4})|(?![\t\n])[\p{Cc}\p{Cs}\ufffe\uffff]/giu;

/** Excel calls a workbook damaged if one cell is too long, so such a text is cut. */
export function cellText(value: unknown): string {
  const text = String(value);
  const fitting = text.length > MOST_CELL_CHARACTERS ? `${text.slice(0, MOST_CELL_CHARACTERS - 1)}…` : text;
  return fitting.replace(NEEDS_ESCAPE, (one) => `_x${one.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`);
}

async function* batchesOf(client: PoolClient, sql: string): AsyncGenerator<unknown[][]> {
  await client.query(`BEGIN READ ONLY; DECLARE export CURSOR FOR ${sql}`);
  for (;;) {
    const { rows } = await client.query({ text: `FETCH ${BATCH} FROM export`, rowMode: 'array' });
    if (rows.length === 0) return;
    yield rows;
  }
}

/** The same records must give the same bytes, and the library has no option to leave the time of day out of its zip. */
function undate(workbook: Workbook): void {
  const date = new Date(Date.UTC(2000, 0, 1));
  Object.assign(workbook, { created: date, modified: date });
  const { _module: zip } = (
    workbook as unknown as { zip: { _module: { append(...entry: [unknown, object, unknown]): void } } }
  ).zip;
  const append = zip.append.bind(zip);
  zip.append = (source, entry, done) => append(source, { ...entry, date }, done);
}

/** Text goes into text cells, where no spreadsheet runs it or drops its leading zeros. */
export async function* toXlsx(database: Database, filter: RunFilter): AsyncGenerator<Uint8Array> {
  await requireAtMost(database, filter, MAX_RUNS, 'A workbook');
  const columns = await runColumns(database, filter);
  const { WorkbookWriter } = (await import('exceljs')).default.stream.xlsx;
  const pieces: Uint8Array[] = [];
  const stream = new PassThrough().on('data', (piece: Uint8Array) => pieces.push(piece));
  const workbook = new WorkbookWriter({ stream, useStyles: true, useSharedStrings: true });
  undate(workbook);
  const sheet = workbook.addWorksheet('Runs', { views: [{ state: 'frozen', xSplit: 2, ySplit: 1 }] });
  sheet.columns = columns.map(([header, , kind]) => ({
    header,
    width: Math.max(14, header.length + 2),
    style: kind === 'text' ? { numFmt: TEXT_FORMAT } : {},
  }));

  for await (const rows of onOwnConnection(database, (client) => batchesOf(client, runTableSql(columns, filter)))) {
    for (const row of rows)
      sheet
        .addRow(
          row.map((value, i) => (value === null ? null : columns[i][2] === 'number' ? Number(value) : cellText(value))),
        )
        .commit();
    await setImmediate();
    yield* pieces.splice(0);
  }
  await workbook.commit();
  await setImmediate();
  yield* pieces;
}
