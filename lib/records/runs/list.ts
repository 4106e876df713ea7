import { PlumblineError } from '../../errors';
import type { Database } from '../database';
import type { RunFilter } from '../filter';
import type { Prisma } from '../generated/client';
import { spellingsOf } from '../lots';
import type { FullRun, RunRecord, RunSummary } from '../run';
import { FULL, RECORD, SUMMARY, toFullRun, toRecord, toSummary } from './rows';
import { withStandings, type RunNow } from './standing';

const BATCH = 200;

interface Place {
  startedAt: Date;
  id: string;
}

export interface RunPage {
  runs: RunSummary[];
  /** Pass it as `after` for the next page; null on the last. */
  next: string | null;
}

async function whereOf(database: Database, filter: RunFilter): Promise<Prisma.RunWhereInput> {
  const { serial, recipe, fixture, from, to, source, outcome, lot, station, operator } = filter;
  return {
    id: filter.run,
    outcome,
    lot: lot === undefined ? undefined : { in: await spellingsOf(database, lot) },
    station,
    operator,
    fixtureName: fixture,
    serial: serial && { in: serial },
    recipe: recipe === undefined ? undefined : { name: recipe },
    simulated: source && source === 'simulated',
    startedAt: { gte: from && new Date(from), lt: to && new Date(to) },
  };
}

type PageQuery = Pick<Prisma.RunFindManyArgs, 'where' | 'orderBy' | 'take'>;

/** Paging goes by place, not by count, so that a late page costs what the first does and new runs shift nothing. */
function pageOf(where: Prisma.RunWhereInput, order: 'asc' | 'desc', take: number, after?: Place): PageQuery {
  const [beyond, reached] = order === 'asc' ? ['gt', 'gte'] : ['lt', 'lte'];
  const rest: Prisma.RunWhereInput = after
    ? {
        startedAt: { [reached]: after.startedAt },
        OR: [{ startedAt: { [beyond]: after.startedAt } }, { id: { [beyond]: after.id } }],
      }
    : {};
  return { where: { AND: [where, rest] }, orderBy: [{ startedAt: order }, { id: order }], take };
}

function placeOf(cursor: string): Place {
  const [, ms, id] = /^(\d{1,13})_([0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})$/.exec(cursor) ?? [];
  if (!id) throw new PlumblineError('bad-input', '"after" must be the "next" of an earlier page.');
  return { startedAt: new Date(Number(ms)), id };
}

/** Newest first. */
export async function listRuns(database: Database, filter: RunFilter, limit: number, after?: string): Promise<RunPage> {
  const rows = await database.prisma.run.findMany({
    ...pageOf(await whereOf(database, filter), 'desc', limit + 1, after ? placeOf(after) : undefined),
    ...SUMMARY,
  });
  const last = rows.length > limit ? rows[limit - 1] : null;
  return {
    runs: (await withStandings(database, rows.slice(0, limit))).map(toSummary),
    next: last && `${last.startedAt.getTime()}_${last.id}`,
  };
}

/** Oldest first, a batch in memory at a time. */
async function* inBatches<Row extends Place>(
  database: Database,
  filter: RunFilter,
  size: number,
  fetch: (query: PageQuery) => Promise<Row[]>,
): AsyncGenerator<Row & RunNow> {
  const where = await whereOf(database, filter);
  const next = (after?: Place): Promise<Row[]> => fetch(pageOf(where, 'asc', size, after));
  for (let rows = await next(); rows.length > 0; rows = await next(rows.at(-1)))
    yield* await withStandings(database, rows);
}

export async function* streamRecords(database: Database, filter: RunFilter): AsyncGenerator<RunRecord> {
  const rows = inBatches(database, filter, BATCH, (query) => database.prisma.run.findMany({ ...query, ...RECORD }));
  for await (const row of rows) yield toRecord(row);
}

export async function* streamFullRuns(database: Database, filter: RunFilter): AsyncGenerator<FullRun> {
  const rows = inBatches(database, filter, BATCH / 4, (query) => database.prisma.run.findMany({ ...query, ...FULL }));
  for await (const row of rows) yield toFullRun(row);
}
