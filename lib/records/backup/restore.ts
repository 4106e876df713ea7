import { pipeline } from 'node:stream/promises';
import type pg from 'pg';
import copyStreams from 'pg-copy-streams';
import { messageOf, PlumblineError } from '../../core/errors';
import { asOutage } from '../database';
import { appliedMigrations, applyMigration, connect, knownMigrations, lockMigrations } from '../postgres/migrate';
import { backupHeaderSchema, copyTarget, END_OF_TABLE, SESSION_SETTINGS, type BackupHeader } from './format';
import { withDatabaseMarked } from './unfinished';

const MAX_HEADER_BYTES = 2 ** 16;

const refuse = (message: string): PlumblineError => new PlumblineError('bad-input', message);

/** Hands out a stream piece by piece, up to each of a series of marks. */
class Sections {
  private rest: Buffer = Buffer.alloc(0);

  constructor(private readonly chunks: AsyncIterator<Uint8Array>) {}

  async header(): Promise<BackupHeader> {
    while (!this.rest.includes('\n') && this.rest.length < MAX_HEADER_BYTES && (await this.more()));
    const end = this.rest.indexOf('\n');
    try {
      return backupHeaderSchema.parse(JSON.parse(this.rest.toString('utf8', 0, end)));
    } catch {
      throw refuse('The file is not a Plumbline backup, or is from a newer Plumbline.');
    } finally {
      this.rest = this.rest.subarray(end);
    }
  }

  /** `rest` always starts at the line feed before the rows, so that a table with none ends like any other. */
  async *rows(): AsyncGenerator<Buffer> {
    const mark = `\n${END_OF_TABLE}`;
    for (let from = 1; ;) {
      const end = this.rest.indexOf(mark);
      const upTo = end < 0 ? Math.max(from, this.rest.length - mark.length) : end + 1;
      if (upTo > from) yield this.rest.subarray(from, upTo);
      if (end >= 0) return void (this.rest = this.rest.subarray(end + mark.length - 1));
      this.rest = this.rest.subarray(upTo - 1);
      from = 1;
      if (!(await this.more())) throw refuse('The backup is cut short.');
    }
  }

  /** Reading to the end is what makes gzip check its checksum. */
  async end(): Promise<void> {
    if (this.rest.length > 1 || (await this.more())) throw refuse('The backup goes on after its last table.');
  }

  private async more(): Promise<boolean> {
    const { done, value } = await this.chunks.next().catch((error: NodeJS.ErrnoException) => {
      throw error.code?.startsWith('Z_')
        ? refuse(`The file is not a whole Plumbline backup: ${error.message}.`)
        : error;
    });
    if (!done) this.rest = Buffer.concat([this.rest, value]);
    return !done;
  }
}

async function load(
  client: pg.Client,
  table: BackupHeader['tables'][number],
  rows: AsyncIterable<Buffer>,
): Promise<void> {
  // The triggers that keep finished runs closed would refuse their own captures.
  await client.query(`ALTER TABLE "${table.name}" DISABLE TRIGGER USER`);
  await pipeline(rows, client.query(copyStreams.from(`COPY ${copyTarget(table)} FROM STDIN`)));
  await client.query(`ALTER TABLE "${table.name}" ENABLE TRIGGER USER`);
  const { rows: counters } = await client.query<{ name: string; sequence: string }>(
    `SELECT name, sequence FROM unnest($2::text[]) name, pg_get_serial_sequence($1, name) sequence
     WHERE sequence IS NOT NULL`,
    [table.name, table.columns],
  );
  for (const { name, sequence } of counters)
    await client.query(`SELECT setval($1, nullif(max("${name}"), 0)) FROM "${table.name}"`, [sequence]);
}

/** Gives the number of runs, and leaves its transaction open. */
async function loadAll(client: pg.Client, folder: string, chunks: AsyncIterable<Uint8Array>): Promise<number> {
  const sections = new Sections(chunks[Symbol.asyncIterator]());
  const { migrations, tables, softwareVersion } = await sections.header();
  const known = await knownMigrations(folder);
  if (migrations.some((name) => !known.includes(name)))
    throw refuse(`The backup is from a newer Plumbline (${softwareVersion}). Upgrade this one first.`);
  await client.query('BEGIN');
  await lockMigrations(client);
  if ((await appliedMigrations(client)).length > 0) {
    const cure = 'Name a new folder with --data, or a new, empty database in DATABASE_URL';
    throw new PlumblineError(
      'conflict',
      `Plumbline has used this database, and a restore overwrites nothing. ${cure}.`,
    );
  }
  for (const name of known) if (migrations.includes(name)) await applyMigration(client, folder, name);
  for (const table of tables) await load(client, table, sections.rows());
  await sections.end();
  for (const name of known) if (!migrations.includes(name)) await applyMigration(client, folder, name);
  const { rows } = await client.query<{ count: number }>('SELECT count(*)::int FROM runs');
  return rows[0].count;
}

function explain(error: unknown): never {
  if (error instanceof PlumblineError) throw error;
  throw asOutage(error) ?? refuse(`Nothing was restored: ${messageOf(error)}.`);
}

/**
 * Loads a backup, already gunzipped, into a database that Plumbline has never used, and brings it up to this version.
 * It is one transaction: a damaged backup leaves nothing behind, and one that is cut off leaves only a mark. Gives the number of runs.
 */
export async function restoreBackup(url: string, folder: string, chunks: AsyncIterable<Uint8Array>): Promise<number> {
  const client = await connect(url);
  try {
    await client.query(SESSION_SETTINGS);
    const runs = await withDatabaseMarked(client, () => loadAll(client, folder, chunks).catch(explain));
    await client.query('ANALYZE');
    return runs;
  } catch (error) {
    return explain(error);
  } finally {
    await client.end();
  }
}
