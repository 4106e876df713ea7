import { PrismaPg } from '@prisma/adapter-pg';
import pg from 'pg';
import type { Database } from '../database';
import { PrismaClient } from '../generated/client';
import { WaryClient } from './client';

export const CONNECT_DEADLINE_MS = 4000;
export const RUN_QUERY_DEADLINE_MS = 10_000;
const TURN_DEADLINE_MS = 60_000;
const PROBE_AFTER_MS = 10_000;

type ServerSettings = Record<string, number>;

/** With these, the server finds out within 20 s that a station has lost its power or its cable. */
const PROBES: ServerSettings = {
  tcp_keepalives_idle: PROBE_AFTER_MS / 1000,
  tcp_keepalives_interval: 3,
  tcp_keepalives_count: 3,
  tcp_user_timeout: 2 * PROBE_AFTER_MS,
};

/**
 * A proxy may keep the server's side of a dead link open for ever, and with it the locks of a transaction. So the server has
 * deadlines of its own. It gives up a statement a little before the station would, so that the station is told why.
 */
const serverDeadlines = (queryMs: number): ServerSettings => ({
  lock_timeout: 0.5 * queryMs,
  statement_timeout: 0.9 * queryMs,
  idle_in_transaction_session_timeout: queryMs,
  transaction_timeout: 2 * queryMs,
});

/** Prisma sends times with no zone. A setting that the server is too old to have is left out. */
function setUpSql(settings: ServerSettings): string {
  const rows = Object.entries({ ...PROBES, ...settings }).map(([name, value]) => `('${name}', '${Math.round(value)}')`);
  return `SET TIME ZONE 'UTC';
    SELECT set_config(name, value, false) FROM (VALUES ${rows.join()}) wanted (name, value)
    WHERE current_setting(name, true) IS NOT NULL`;
}

function openPool(url: string, settings: pg.PoolConfig = {}, onServer: ServerSettings = {}): pg.Pool {
  const pool = new pg.Pool({
    Client: WaryClient,
    connectionString: url,
    connectionTimeoutMillis: CONNECT_DEADLINE_MS,
    keepAlive: true,
    keepAliveInitialDelayMillis: PROBE_AFTER_MS,
    // eslint-disable-next-line @typescript-eslint/no-misused-promises -- the pool waits for it, whatever its type says
    onConnect: (client) => client.query(setUpSql(onServer)),
    ...settings,
  });
  // A connection that breaks is dropped, and whoever was using it gets the error. Unheard, it would end the process.
  const ignore = (): void => undefined;
  return pool.on('error', ignore).on('connect', (client) => client.on('error', ignore));
}

function openQueryPool(url: string, queryDeadlineMs?: number, mostQueries?: number): pg.Pool {
  // A report may take any time, but its transactions too must not outlive their link.
  const onServer = queryDeadlineMs
    ? serverDeadlines(queryDeadlineMs)
    : { idle_in_transaction_session_timeout: RUN_QUERY_DEADLINE_MS };
  const onStation = queryDeadlineMs && {
    query_timeout: queryDeadlineMs,
    connectionTimeoutMillis: Math.min(CONNECT_DEADLINE_MS, queryDeadlineMs),
    // By the time that one connection is found to be dead, the idle ones that died with it have been dropped.
    idleTimeoutMillis: queryDeadlineMs,
  };
  if (!mostQueries) return openPool(url, { ...onStation }, onServer);
  const inTurn = { ...onStation, max: mostQueries, connectionTimeoutMillis: TURN_DEADLINE_MS };
  return openPool(url, inTurn, { ...onServer, max_parallel_workers_per_gather: 0 });
}

/**
 * `queryDeadlineMs` keeps a link that has gone silent from hanging a run, or the server. Long reports want none.
 * With `mostQueries`, further queries wait their turn, and each has one Postgres process to itself and no more.
 */
export function connectDatabase(url: string, queryDeadlineMs?: number, mostQueries?: number): Database {
  const pool = openQueryPool(url, queryDeadlineMs, mostQueries);
  const streams = openPool(url);
  const prisma = new PrismaClient({
    adapter: new PrismaPg(pool),
    // Prisma keeps a plan for every list of coefficients that is saved, and by default a thousand of them.
    queryPlanCacheMaxSize: 100,
    transactionOptions: { maxWait: 5000, timeout: 30_000 },
  });
  const close = async (): Promise<void> => {
    await prisma.$disconnect();
    await Promise.all([pool.end(), streams.end()]);
  };
  return { prisma, pool, streams, close };
}
