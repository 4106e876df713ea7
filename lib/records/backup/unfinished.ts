import fs from 'node:fs';
import path from 'node:path';
import type pg from 'pg';
import { isPlumblineError, PlumblineError } from '../../core/errors';
import { appliedMigrations, connect } from '../postgres/migrate';

// A restore that is killed is rolled back, and what is left looks like a new database. So a restore first leaves a mark, which
// goes only when it has finished. The mark is in the database, where every station sees it. An embedded database takes some
// seconds to make, so its folder gets a mark before that.

/** A view, because a backup takes every table. */
const MARK_VIEW = 'unfinished_restore';
const markFile = (dataFolder: string): string => path.join(dataFolder, 'unfinished-restore');

export const UNFINISHED_RESTORE = {
  found: 'A restore into this database was cut off, or is still running, so it holds no records',
  cure: 'Run "plumbline restore" again. To begin with no records instead, name a new folder with --data, or a new database in DATABASE_URL.',
};

export const isFolderMarked = (dataFolder: string): boolean => fs.existsSync(markFile(dataFolder));

async function isDatabaseMarked(client: pg.Client): Promise<boolean> {
  return (await client.query('SELECT FROM pg_class WHERE oid = to_regclass($1)', [MARK_VIEW])).rowCount === 1;
}

/** A backup that is refused leaves things as it found them. Any other failure may have gone unseen, as at a shutdown. */
const isRefusal = (error: unknown): boolean =>
  isPlumblineError(error, 'bad-input') || isPlumblineError(error, 'conflict');

export async function withFolderMarked(dataFolder: string, restore: () => Promise<void>): Promise<void> {
  const wasMarked = isFolderMarked(dataFolder);
  const unmark = (): void => fs.rmSync(markFile(dataFolder), { force: true });
  fs.mkdirSync(dataFolder, { recursive: true });
  fs.writeFileSync(markFile(dataFolder), '', { flush: true });
  await restore().then(unmark, (error: unknown) => {
    if (!wasMarked && isRefusal(error)) unmark();
    throw error;
  });
}

/** `restore` must leave its transaction open. It is committed here, together with the removal of the mark. */
export async function withDatabaseMarked<T>(client: pg.Client, restore: () => Promise<T>): Promise<T> {
  const isFirst = !(await isDatabaseMarked(client)) && (await appliedMigrations(client)).length === 0;
  if (isFirst) await client.query(`CREATE VIEW ${MARK_VIEW} AS SELECT`);
  try {
    const restored = await restore();
    await client.query(`DROP VIEW IF EXISTS ${MARK_VIEW}; COMMIT`);
    return restored;
  } catch (error) {
    if (isFirst && isRefusal(error))
      await client.query(`ROLLBACK; DROP VIEW IF EXISTS ${MARK_VIEW}`).catch(() => undefined);
    throw error;
  }
}

/** `dataFolder` is null for a server that somebody else runs. A mark beside records means nothing: their restore did finish. */
export async function isRestoreUnfinished(url: string, dataFolder: string | null): Promise<boolean> {
  const client = await connect(url);
  try {
    if ((await appliedMigrations(client)).length > 0) return false;
    return (dataFolder !== null && isFolderMarked(dataFolder)) || (await isDatabaseMarked(client));
  } finally {
    await client.end();
  }
}

export async function requireNoUnfinishedRestore(url: string, dataFolder: string | null): Promise<void> {
  if (await isRestoreUnfinished(url, dataFolder))
    throw new PlumblineError('conflict', `${UNFINISHED_RESTORE.found}. ${UNFINISHED_RESTORE.cure}`);
}
