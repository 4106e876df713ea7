import { createHash, randomUUID } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import path from 'node:path';
import pg from 'pg';
import { isPlumblineError, messageOf, PlumblineError } from '../../core/errors';
import { ROOT } from '../../installation';
import { log } from '../../log';
import { CONNECT_DEADLINE_MS } from './connect';

export const MIGRATIONS = path.join(ROOT, 'prisma', 'migrations');

/** Prisma's own lock and table, so that its tools and this code can share a database. */
const PRISMA_MIGRATION_LOCK = 72707369;
const LOCK_DEADLINE_MS = 60_000;
const TELL_AFTER_MS = 2000;
const LOCK_NOT_AVAILABLE = '55P03';
const CREATE_HISTORY = `
  CREATE TABLE IF NOT EXISTS _prisma_migrations (
    id varchar(36) PRIMARY KEY,
    checksum varchar(64) NOT NULL,
    finished_at timestamptz,
    migration_name varchar(255) NOT NULL,
    logs text,
    rolled_back_at timestamptz,
    started_at timestamptz NOT NULL DEFAULT now(),
    applied_steps_count integer NOT NULL DEFAULT 0
  )`;

/** The URL without its password. */
function describe(url: string): string {
  const { hostname, port, pathname } = new URL(url);
  return `${hostname || 'localhost'}:${port || 5432}${pathname}`;
}

export async function connect(url: string): Promise<pg.Client> {
  const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: CONNECT_DEADLINE_MS });
  try {
    await client.on('error', () => undefined).connect();
    return client;
  } catch (error) {
    throw new PlumblineError('database', `The database at ${describe(url)} cannot be reached: ${messageOf(error)}.`);
  }
}

export async function knownMigrations(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true });
  return entries.flatMap((entry) => (entry.isDirectory() ? entry.name : [])).sort();
}

export async function appliedMigrations(client: pg.Client | pg.Pool): Promise<string[]> {
  const history = await client.query("SELECT FROM pg_class WHERE oid = to_regclass('_prisma_migrations')");
  if (history.rowCount === 0) return [];
  const { rows } = await client.query<{ name: string }>(
    'SELECT migration_name AS name FROM _prisma_migrations WHERE finished_at IS NOT NULL ORDER BY 1',
  );
  return rows.map(({ name }) => name);
}

/** The migrations that the database lacks. It refuses a database that has any which this version does not know. */
export async function missingMigrations(client: pg.Client | pg.Pool, folder: string): Promise<string[]> {
  const known = await knownMigrations(folder);
  const applied = await appliedMigrations(client);
  const newer = applied.find((name) => !known.includes(name));
  if (newer)
    throw new PlumblineError(
      'conflict',
      `A newer Plumbline has migrated the database (${newer}). Upgrade this station.`,
    );
  return known.filter((name) => !applied.includes(name));
}

/** Held until the transaction ends, so nothing can leave it behind. Every later wait for a lock has the same deadline. */
export async function lockMigrations(client: pg.Client, deadlineMs: number = LOCK_DEADLINE_MS): Promise<void> {
  await client.query("SELECT set_config('lock_timeout', $1, true)", [`${deadlineMs}`]);
  const timer = setTimeout(
    () => log.warn('Waiting for another station to finish migrating the database.'),
    TELL_AFTER_MS,
  );
  try {
    await client.query('SELECT pg_advisory_xact_lock($1)', [PRISMA_MIGRATION_LOCK]);
  } catch (error) {
    if ((error as pg.DatabaseError).code !== LOCK_NOT_AVAILABLE) throw error;
    throw new PlumblineError(
      'database',
      `Another connection has held the database's migration lock for ${deadlineMs / 1000} s. If no station is migrating, a pooler has kept it: restart the pooler.`,
    );
  } finally {
    clearTimeout(timer);
  }
  await client.query(CREATE_HISTORY);
}

export async function applyMigration(client: pg.Client, folder: string, name: string): Promise<void> {
  const sql = await readFile(path.join(folder, name, 'migration.sql'), 'utf8');
  await client.query(sql);
  await client.query(
    `INSERT INTO _prisma_migrations (id, checksum, finished_at, migration_name, applied_steps_count)
     VALUES ($1, $2, clock_timestamp(), $3, 1)`,
    [randomUUID(), createHash('sha256').update(sql).digest('hex'), name],
  );
}

/**
 * Applies the SQL migrations that the database lacks, each in one transaction, and returns their names.
 * `prisma migrate` would do, but it downloads an engine, and a factory network has no internet.
 */
export async function migrate(url: string, folder: string, deadlineMs?: number): Promise<string[]> {
  const client = await connect(url);
  try {
    const applied: string[] = [];
    while ((await missingMigrations(client, folder)).length > 0) {
      await client.query('BEGIN ISOLATION LEVEL READ COMMITTED');
      await lockMigrations(client, deadlineMs);
      // Another station may have applied it meanwhile.
      const next = (await missingMigrations(client, folder)).slice(0, 1);
      for (const name of next) await applyMigration(client, folder, name);
      await client.query('COMMIT');
      applied.push(...next);
    }
    return applied;
  } catch (error) {
    if (isPlumblineError(error)) throw error;
    throw new PlumblineError('database', `The database at ${describe(url)} cannot be used: ${messageOf(error)}.`);
  } finally {
    await client.end();
  }
}
