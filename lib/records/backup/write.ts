import type pg from 'pg';
import copyStreams from 'pg-copy-streams';
import { PlumblineError } from '../../core/errors';
import { VERSION } from '../../installation';
import { appliedMigrations, connect } from '../postgres/migrate';
import { copyTarget, END_OF_TABLE, SESSION_SETTINGS, type BackupHeader } from './format';

/** These say what is going on now, and would be false after a restore. */
const LEFT_OUT = ['_prisma_migrations', 'sessions', 'sign_in_attempts', 'stations'];

/** The database says what it holds, so this works on one that an older station is still running. */
async function tablesOf(client: pg.Client): Promise<BackupHeader['tables']> {
  const { rows } = await client.query<{ name: string; columns: string[]; needs: string[] }>(
    `SELECT relname AS name,
       array(SELECT attname::text FROM pg_attribute WHERE attrelid = t.oid AND attnum > 0 AND NOT attisdropped ORDER BY attnum) AS columns,
       array(SELECT confrelid::regclass::text FROM pg_constraint WHERE conrelid = t.oid AND contype = 'f') AS needs
     FROM pg_class t WHERE relkind = 'r' AND relnamespace = current_schema()::regnamespace AND relname <> ALL ($1) ORDER BY relname`,
    [LEFT_OUT],
  );
  const depth = (name: string): number =>
    Math.max(0, ...(rows.find((row) => row.name === name)?.needs ?? []).map((other) => 1 + depth(other)));
  return rows.toSorted((a, b) => depth(a.name) - depth(b.name)).map(({ name, columns }) => ({ name, columns }));
}

/** The whole database as it was at one instant, not yet gzipped. Stations go on working meanwhile. */
export async function* writeBackup(url: string): AsyncGenerator<string | Uint8Array> {
  const client = await connect(url);
  try {
    await client.query(`${SESSION_SETTINGS}; BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY`);
    const migrations = await appliedMigrations(client);
    if (migrations.length === 0) throw new PlumblineError('not-found', 'This database holds no Plumbline records.');
    const tables = await tablesOf(client);
    const header: BackupHeader = { format: 'plumbline-backup-1', softwareVersion: VERSION, migrations, tables };
    yield `${JSON.stringify(header)}\n`;
    for (const table of tables) {
      yield* client.query(copyStreams.to(`COPY ${copyTarget(table)} TO STDOUT`)) as AsyncIterable<Uint8Array>;
      yield END_OF_TABLE;
    }
  } finally {
    await client.end();
  }
}
