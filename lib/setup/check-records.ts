import fs from 'node:fs';
import path from 'node:path';
import { messageOf } from '../errors';
import { connect, MIGRATIONS, missingMigrations } from '../records/postgres/migrate';
import { counted } from '../records/titles';
import type { Check } from './check';

const LITTLE_ROOM_GB = 1;

export function checkFolder(folder: string): Check {
  const what = 'Data folder';
  let nearest = folder;
  while (!fs.existsSync(nearest) && nearest !== path.dirname(nearest)) nearest = path.dirname(nearest);
  try {
    fs.accessSync(nearest, fs.constants.W_OK);
    fs.opendirSync(nearest).closeSync();
    const { bavail, bsize } = fs.statfsSync(nearest);
    const freeGb = (bavail * bsize) / 1e9;
    const found = `${folder}, with ${freeGb.toFixed(1)} GB free`;
    return freeGb > LITTLE_ROOM_GB
      ? { what, state: 'ok', found }
      : { what, state: 'warn', found, cure: 'Free some space.' };
  } catch {
    const cure = 'Give this account the folder, or name another with --data.';
    return { what, state: 'FAIL', found: `${nearest} is not a folder that can be written`, cure };
  }
}

/** Only reads, so it migrates nothing. */
export async function checkDatabase(url: string): Promise<Check[]> {
  const client = await connect(url);
  try {
    const { rows } = await client.query<{ version: string; fsync: string }>(
      "SELECT current_setting('server_version') AS version, current_setting('fsync') AS fsync",
    );
    const [{ version, fsync }, what] = [rows[0], 'Migrations'];
    const migrations = await missingMigrations(client, MIGRATIONS).then(
      ({ length }): Check =>
        length === 0
          ? { what, state: 'ok', found: 'all applied' }
          : {
              what,
              state: 'warn',
              found: `${counted(length, 'migration')} to apply`,
              cure: 'Back up, then start the station.',
            },
      (error: unknown): Check => ({
        what,
        state: 'FAIL',
        found: messageOf(error),
        cure: 'Install the newer version here.',
      }),
    );
    const risk = {
      state: 'FAIL',
      cure: 'Turn fsync on, or a power cut can lose the record of a locked unit.',
    } as const;
    return [
      { what: 'Database', state: 'ok', found: `Postgres ${version}, fsync ${fsync}`, ...(fsync !== 'on' && risk) },
      migrations,
    ];
  } finally {
    await client.end();
  }
}
