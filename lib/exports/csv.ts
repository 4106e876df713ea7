import pg from 'pg';
import copyStreams from 'pg-copy-streams';
import { z } from 'zod';
import { AXES } from '../calibration/maths/vector';
import type { Database } from '../records/database';
import type { RunFilter } from '../records/filter';
import { select } from '../records/query';
import { whereSql } from '../records/runs/sql';
import { onOwnConnection } from './connection';
import { runColumns, runTableSql, selectList, STANDING, type Column } from './run-table';

/** A spreadsheet runs a cell that starts with one of these as a formula. After an apostrophe, it is text. */
const defused = (columns: Column[]): Column[] =>
  columns.map(([heading, sql, kind]) => [
    heading,
    kind === 'text'
      ? `CASE WHEN left(${sql}, 1) IN ('=', '+', '-', '@', E'\\t', E'\\r') THEN '''' || ${sql} ELSE ${sql} END`
      : sql,
    kind,
  ]);

const copy = (database: Database, sql: string): AsyncGenerator<Uint8Array> =>
  onOwnConnection<Uint8Array>(database, (client) =>
    client.query(copyStreams.to(`COPY (${sql}) TO STDOUT (FORMAT csv, HEADER)`)),
  );

async function filled(database: Database, columns: Column[], filter: RunFilter): Promise<Column[]> {
  const counts = columns.map(([heading]) => `count(nullif(${pg.escapeIdentifier(heading)}::text, '')) > 0`);
  const sql = `SELECT ARRAY[${counts.join()}] AS filled FROM (${runTableSql(columns, filter)}) whole`;
  const [found] = await select(
    { ...database, pool: database.streams },
    z.object({ filled: z.array(z.boolean()) }),
    sql,
  );
  return found.filled.includes(true) ? columns.filter((_, i) => found.filled[i]) : columns;
}

export async function* toCsv(
  database: Database,
  filter: RunFilter,
  { compact }: { compact?: boolean } = {},
): AsyncGenerator<Uint8Array> {
  const columns = await runColumns(database, filter);
  yield* copy(database, runTableSql(defused(compact ? await filled(database, columns, filter) : columns), filter));
}

const SAMPLE_COLUMNS: Column[] = [
  ['run_id', 'runs.id', 'plain'],
  ['serial', 'serial', 'text'],
  ['simulated', 'simulated::text', 'plain'],
  ['capture', 'sequence', 'number'],
  ['stage', 'stage + 1', 'number'],
  ['pose', 'label', 'plain'],
  ['role', 'role', 'plain'],
  ['redone', 'redone::text', 'plain'],
  ['sample', 'sample', 'number'],
  ['x', 'samples[3 * sample - 2]', 'number'],
  ['y', 'samples[3 * sample - 1]', 'number'],
  ['z', 'samples[3 * sample]', 'number'],
  ['temperature', 'temperature_c', 'number'],
  ['field_x', 'fields[3 * sample - 2]', 'number'],
  ['field_y', 'fields[3 * sample - 1]', 'number'],
  ['field_z', 'fields[3 * sample]', 'number'],
  ...STANDING.map(([heading]): Column => [heading, heading, 'plain']),
  ...AXES.map((axis, i): Column => [`gyro_${axis}`, `captures.gyro -> 'rates' -> (sample - 1) -> ${i}`, 'number']),
];

/** One row a sample, in the sensor's own counts and axes. */
export const toSamplesCsv = (database: Database, filter: RunFilter): AsyncGenerator<Uint8Array> =>
  copy(
    database,
    `
    SELECT ${selectList(defused(SAMPLE_COLUMNS))}
    FROM runs,
      LATERAL (SELECT ${selectList(STANDING)} OFFSET 0) standing,
      LATERAL (SELECT *, sequence < max(sequence) OVER (PARTITION BY stage, label) AS redone FROM captures WHERE run_id = runs.id) captures,
      generate_series(1, cardinality(samples) / 3) sample
    WHERE ${whereSql(filter)} ORDER BY runs.started_at, runs.id, sequence, sample`,
  );
