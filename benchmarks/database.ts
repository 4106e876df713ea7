import { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import copyStreams from 'pg-copy-streams';
import { lineOf } from '@/lib/quality/line';
import { summarise } from '@/lib/quality/summaries/summarise';
import { DEFAULT_RECIPE } from '@/lib/recipes/built-in';
import type { Database } from '@/lib/records/database';
import { findDispositions } from '@/lib/records/dispositions/find';
import { openRecords } from '@/lib/records/postgres/open';
import { listRuns } from '@/lib/records/runs/list';
import { runDemo } from '@/lib/simulation/demo';
import { busyStation } from './busy-station';
import { measureCommand } from './command';
import { inScratchFolder, table, target, timeMs } from './report';

const SIZES = [10_000, 100_000, 1_000_000];
export const WINDOW = 10_000;
export const TEMPLATES = 100;
const SECONDS_APART = 20;
const FIRST_MS = Date.UTC(2020, 0, 1);

export const startOf = (index: number): string => new Date(FIRST_MS + 1000 * SECONDS_APART * index).toISOString();
const serialOf = (index: number): string => `SN${String(index).padStart(8, '0')}`;

/** Whole copies of the demo's runs, fits and measurements included, under new serials and times. They have no captures or steps. */
export async function grow({ pool }: Database, from: number, to: number): Promise<void> {
  const start = `timestamptz '${startOf(0)}' + i * interval '${SECONDS_APART} seconds'`;
  const copied =
    'golden, recipe_id, socket, operator, software_version, status, memory, outcome, cause, message, coefficients, measurements, residuals, fit, block';
  await pool.query(`
    WITH templates AS (SELECT *, row_number() OVER (ORDER BY started_at) - 1 AS place FROM runs WHERE simulated)
    INSERT INTO runs (id, serial, simulated, station, fixture_name, lot, started_at, finished_at, ${copied})
    SELECT gen_random_uuid(), 'SN' || lpad(i::text, 8, '0'), false, 'line-' || i % 4, 'jig-' || i % 4, 'LOT-' || i / 500,
      ${start}, ${start} + (finished_at - started_at), ${copied}
    FROM generate_series(${from}, ${to - 1}) i JOIN templates ON place = i % ${TEMPLATES}`);
  await pool.query('VACUUM ANALYZE runs');
  await pool.query('CHECKPOINT');
}

export async function summarised(database: Database): Promise<void> {
  await summarise(database);
  await database.pool.query('VACUUM ANALYZE run_facts, tallies, unsummarised');
}

async function copySeconds({ pool }: Database, columns: string): Promise<number> {
  const client = await pool.connect();
  const start = performance.now();
  const rows = client.query(
    copyStreams.to(`COPY (SELECT ${columns} FROM runs WHERE NOT simulated) TO STDOUT (FORMAT csv)`),
  );
  await pipeline(rows, new Writable({ write: (_piece, _encoding, done) => done() }));
  client.release();
  return (performance.now() - start) / 1000;
}

/** The least that holds what the CSV does: no residuals, no block, and of the fit only its calibration. */
const EXPORTED = `id, serial, outcome, simulated, golden, status, memory, cause, message, recipe_id, lot, operator, station, socket,
  fixture_name, fixture_id, software_version, started_at, finished_at, coefficients, measurements, fit -> 'calibration'`;

async function measureAt(database: Database, folder: string, size: number): Promise<Record<string, number>> {
  const findMs = await timeMs(1000, async (repeat) => {
    const serial = serialOf((repeat * 7919) % size);
    const { runs } = await listRuns(database, { serial: [serial], source: 'real' }, 100);
    await findDispositions(database, { serial }, false);
    if (runs.length !== 1) throw new Error(`${serial} was not found.`);
  });
  const dashboardMs = await timeMs(7, async () => {
    const line = await lineOf(database, { from: startOf(size - WINDOW), to: startOf(size) });
    if (line.yield.runs !== WINDOW) throw new Error(`The window holds ${line.yield.runs} runs.`);
  });
  const copyS = await copySeconds(database, EXPORTED);
  const { seconds, peakMb } = measureCommand(['export', '--format', 'csv', '--source', 'real', '--data', folder], {
    DATABASE_URL: '',
  });
  return { findMs, dashboardMs, copyS, exportS: seconds, exportMb: peakMb };
}

export function underLoad(): Promise<void> {
  return inScratchFolder(async (folder) => {
    const records = await openRecords(folder, undefined);
    const size = SIZES[SIZES.length - 1];
    try {
      await runDemo(records.database, { units: TEMPLATES, recipe: DEFAULT_RECIPE, seed: 1 });
      await grow(records.reports, 0, size);
      await summarised(records.reports);
      await busyStation(folder, `/line?source=real&from=${startOf(size - WINDOW)}&to=${startOf(size)}`);
    } finally {
      await records.close();
    }
  });
}

export function databaseScale(): Promise<void> {
  return inScratchFolder(async (folder) => {
    const records = await openRecords(folder, undefined);
    try {
      await runDemo(records.database, { units: TEMPLATES, recipe: DEFAULT_RECIPE, seed: 1 });
      const results: Record<string, number>[] = [];
      for (const [i, size] of SIZES.entries()) {
        await grow(records.reports, SIZES[i - 1] ?? 0, size);
        await summarised(records.reports);
        results.push(await measureAt(records.reports, folder, size));
      }
      table([
        ['Runs', 'find a serial ms', 'dashboard ms', 'COPY s', 'CSV export s', 'CSV export MB'],
        ...results.map((row, i) => [`${SIZES[i]}`, ...Object.values(row)]),
      ]);
      const [small, medium, large] = results;
      target('Finding a serial, a million runs over 10,000', large.findMs / small.findMs, null, 1.5);
      target('The dashboard, a million runs over 100,000', large.dashboardMs / medium.dashboardMs, null, 2);
      target('CSV export over COPY, at 100,000', medium.exportS / medium.copyS, null, 3);
      target('CSV export over COPY, at a million', large.exportS / large.copyS, null, 3);
      target('CSV export memory, a million over 100,000', large.exportMb / medium.exportMb, null, 1.2);
    } finally {
      await records.close();
    }
  });
}
