import { z } from 'zod';
import { PlumblineError } from '../../core/errors';
import type { Database } from '../database';
import type { RunFilter } from '../filter';
import type { Prisma } from '../generated/client';
import { select } from '../query';
import type { FullRun, RunRecord, RunSummary } from '../run';
import { FULL, RECORD, SUMMARY, toFullRun, toRecord, toSummary } from './rows';
import { literal, whereSql } from './sql';
import { withStandings, type RunNow } from './standing';

const BATCH = 200;
/** Counting further would cost more than the list. */
export const MOST_COUNTED = 100_000;

/** With a minus, the order is downwards. */
export const SORTS = [
  '-started',
  'started',
  'serial',
  '-serial',
  'outcome',
  '-outcome',
  'cause',
  '-cause',
  'lot',
  '-lot',
  'station',
  '-station',
] as const;
export type Sort = (typeof SORTS)[number];

const placeSchema = z.object({ id: z.string(), startedAt: z.date() });
type Place = z.infer<typeof placeSchema>;

export interface RunPage {
  runs: RunSummary[];
  /** Pass it as `after` for the next page; null on the last. */
  next: string | null;
}

const placesIn = (database: Database, filter: RunFilter, rest: string): Promise<Place[]> =>
  select(database, placeSchema, `SELECT id, started_at AS "startedAt" FROM runs WHERE ${whereSql(filter)} ${rest}`);

/** Paging by time goes by place, not by count, so that a late page costs what the first does and new runs shift nothing. */
function byTime(order: 'ASC' | 'DESC', count: number, after?: Place): string {
  const beyond =
    after &&
    `AND (started_at, id) ${order === 'ASC' ? '>' : '<'} (${literal(after.startedAt.toISOString())}, ${literal(after.id)})`;
  return `${beyond ?? ''} ORDER BY started_at ${order}, id ${order} LIMIT ${count}`;
}

const badCursor = (): PlumblineError =>
  new PlumblineError('bad-input', '"after" must be the "next" of an earlier page.');

function placeOf(cursor: string): Place {
  const [, ms, id] = /^(\d{1,13})_([0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})$/.exec(cursor) ?? [];
  if (!id) throw badCursor();
  return { startedAt: new Date(Number(ms)), id };
}

type Fetch<Row> = (query: Pick<Prisma.RunFindManyArgs, 'where'>) => Promise<Row[]>;

async function rowsAt<Row extends { id: string }>(
  database: Database,
  places: Place[],
  fetch: Fetch<Row>,
): Promise<(Row & RunNow)[]> {
  const ids = places.map(({ id }) => id);
  const rows = await fetch({ where: { id: { in: ids } } });
  return withStandings(
    database,
    rows.sort((a, b) => ids.indexOf(a.id) - ids.indexOf(b.id)),
  );
}

/** Newest first, unless it is sorted otherwise. */
export async function listRuns(
  database: Database,
  filter: RunFilter,
  limit: number,
  after?: string,
  sort: Sort = '-started',
): Promise<RunPage> {
  const column = sort.replace('-', '');
  const order = column === sort ? 'ASC' : 'DESC';
  const isByTime = column === 'started';
  if (!isByTime && !/^\d{0,7}$/.test(after ?? '')) throw badCursor();
  const skipped = isByTime ? 0 : Number(after ?? 0);
  const rest = isByTime
    ? byTime(order, limit + 1, after ? placeOf(after) : undefined)
    : `ORDER BY ${column} ${order} NULLS LAST, started_at DESC, id LIMIT ${limit + 1} OFFSET ${skipped}`;
  const places = await placesIn(database, filter, rest);
  const last = places.length > limit ? places[limit - 1] : null;
  const rows = await rowsAt(database, places.slice(0, limit), (query) =>
    database.prisma.run.findMany({ ...query, ...SUMMARY }),
  );
  return {
    runs: rows.map(toSummary),
    next: last && (isByTime ? `${last.startedAt.getTime()}_${last.id}` : `${skipped + limit}`),
  };
}

/** It counts no further than one past `most`, so that it is always quick. */
export async function countRuns(database: Database, filter: RunFilter, most: number = MOST_COUNTED): Promise<number> {
  const sql = `SELECT count(*)::int FROM (SELECT FROM runs WHERE ${whereSql(filter)} LIMIT ${most + 1}) few`;
  return (await select(database, z.object({ count: z.int() }), sql))[0].count;
}

/** The units of those same runs. */
export async function countUnits(database: Database, filter: RunFilter): Promise<number> {
  const sql = `SELECT count(DISTINCT serial)::int FROM (SELECT serial FROM runs WHERE ${whereSql(filter)} LIMIT ${MOST_COUNTED}) few`;
  return (await select(database, z.object({ count: z.int() }), sql))[0].count;
}

/** Oldest first, a batch in memory at a time. */
async function* inBatches<Row extends { id: string }>(
  database: Database,
  filter: RunFilter,
  size: number,
  fetch: Fetch<Row>,
): AsyncGenerator<Row & RunNow> {
  const next = (after?: Place): Promise<Place[]> => placesIn(database, filter, byTime('ASC', size, after));
  for (let places = await next(); places.length > 0; places = await next(places.at(-1)))
    yield* await rowsAt(database, places, fetch);
}

export async function* streamRecords(database: Database, filter: RunFilter): AsyncGenerator<RunRecord> {
  const rows = inBatches(database, filter, BATCH, (query) => database.prisma.run.findMany({ ...query, ...RECORD }));
  for await (const row of rows) yield toRecord(row);
}

export async function* streamFullRuns(database: Database, filter: RunFilter): AsyncGenerator<FullRun> {
  const rows = inBatches(database, filter, BATCH / 4, (query) => database.prisma.run.findMany({ ...query, ...FULL }));
  for await (const row of rows) yield toFullRun(row);
}
