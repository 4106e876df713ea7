import { PrismaPg } from '@prisma/adapter-pg';
import pg from 'pg';
import type { Database } from '../database';
import { PrismaClient } from '../generated/client';

export const CONNECT_DEADLINE_MS = 4000;
export const RUN_QUERY_DEADLINE_MS = 10_000;
const TURN_DEADLINE_MS = 60_000;

function openPool(url: string, settings: pg.PoolConfig = {}, setUpSql = ''): pg.Pool {
  const pool = new pg.Pool({
    connectionString: url,
    connectionTimeoutMillis: CONNECT_DEADLINE_MS,
    keepAlive: true,
    // Prisma sends times with no zone.
    // eslint-disable-next-line @typescript-eslint/no-misused-promises -- the pool waits for it, whatever its type says
    onConnect: (client) => client.query(`SET TIME ZONE 'UTC'; ${setUpSql}`),
    ...settings,
  });
  // A connection that breaks is dropped, and whoever was using it gets the error. Unheard, it would end the process.
  const ignore = (): void => undefined;
  return pool.on('error', ignore).on('connect', (client) => client.on('error', ignore));
}

/**
 * `queryDeadlineMs` keeps a server that has gone silent from hanging a run. Long reports want none.
 * With `mostQueries`, further queries wait their turn, and each has one Postgres process to itself and no more.
 */
export function connectDatabase(url: string, queryDeadlineMs?: number, mostQueries?: number): Database {
  const deadline = { query_timeout: queryDeadlineMs };
  const inTurn = { ...deadline, max: mostQueries, connectionTimeoutMillis: TURN_DEADLINE_MS };
  const pool = mostQueries ? openPool(url, inTurn, 'SET max_parallel_workers_per_gather = 0') : openPool(url, deadline);
  const streams = mostQueries ? openPool(url) : pool;
  const prisma = new PrismaClient({
    adapter: new PrismaPg(pool),
    // Prisma keeps a plan for every list of coefficients that is saved, and by default a thousand of them.
    queryPlanCacheMaxSize: 100,
    transactionOptions: { maxWait: 5000, timeout: 30_000 },
  });
  const close = async (): Promise<void> => {
    await prisma.$disconnect();
    for (const one of new Set([pool, streams])) await one.end();
  };
  return { prisma, pool, streams, close };
}
