import { PrismaPg } from '@prisma/adapter-pg';
import pg from 'pg';
import type { Database } from '../database';
import { PrismaClient } from '../generated/client';

export const CONNECT_DEADLINE_MS = 4000;
export const RUN_QUERY_DEADLINE_MS = 10_000;

/** `queryDeadlineMs` keeps a server that has gone silent from hanging a run. Long reports want none. */
export function connectDatabase(url: string, queryDeadlineMs?: number): Database {
  const pool = new pg.Pool({
    connectionString: url,
    connectionTimeoutMillis: CONNECT_DEADLINE_MS,
    query_timeout: queryDeadlineMs,
    keepAlive: true,
    // Prisma sends times with no zone.
    // eslint-disable-next-line @typescript-eslint/no-misused-promises -- the pool waits for it, whatever its type says
    onConnect: (client) => client.query("SET TIME ZONE 'UTC'"),
  });
  // A connection that breaks is dropped, and whoever was using it gets the error. Unheard, it would end the process.
  const ignore = (): void => undefined;
  pool.on('error', ignore).on('connect', (client) => client.on('error', ignore));
  const prisma = new PrismaClient({
    adapter: new PrismaPg(pool),
    // Prisma keeps a plan for every list of coefficients that is saved, and by default a thousand of them.
    queryPlanCacheMaxSize: 100,
    transactionOptions: { maxWait: 5000, timeout: 30_000 },
  });
  return { prisma, pool, close: () => prisma.$disconnect().then(() => pool.end()) };
}
