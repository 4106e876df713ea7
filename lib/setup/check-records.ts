import fs from 'node:fs';
import path from 'node:path';
import type pg from 'pg';
import { surveySchema } from '../calibration/fixtures/fixture';
import { messageOf } from '../core/errors';
import { counted, inEnglish } from '../core/voice';
import { recipeCautions } from '../recipes/cautions';
import { storedRecipeSchema } from '../recipes/recipe';
import { surveyCautions } from '../records/fixtures/cautions';
import { databaseState, type DatabaseState } from '../records/health';
import { appliedMigrations, connect, MIGRATIONS, missingMigrations } from '../records/postgres/migrate';
import type { Check } from './check';
import { checkProofs, recipesOnRealRigs } from './check-proofs';

const LITTLE_ROOM_GB = 1;
/** Postgres stops if it cannot make the next file of its log, which takes 16 MiB. */
const NO_ROOM_GB = 0.02;

const DATABASE_FAULTS: Record<Exclude<DatabaseState, 'ok'>, Pick<Check, 'found' | 'cure'>> = {
  full: { found: 'it has no room to write, so no run can be saved', cure: "Free some space on the database's disk." },
  'read-only': {
    found: 'it is read-only, so no run can be saved',
    cure: 'Connect to the primary server and not a standby, or turn default_transaction_read_only off.',
  },
  unreachable: { found: 'it did not answer a trial write', cure: "See the server's log." },
};

/** Until a database has this migration, it knows nothing of pilots and releases. */
const hasReleases = async (client: pg.Client | pg.Pool): Promise<boolean> =>
  (await appliedMigrations(client)).includes('0006_pilots');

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
    if (freeGb < NO_ROOM_GB)
      return { what, state: 'FAIL', found: `${folder} is on a full disk`, cure: 'Free some space.' };
    return freeGb > LITTLE_ROOM_GB
      ? { what, state: 'ok', found }
      : { what, state: 'warn', found, cure: 'Free some space.' };
  } catch {
    const cure = 'Give this account the folder, or name another with --data.';
    return { what, state: 'FAIL', found: `${nearest} is not a folder that can be written`, cure };
  }
}

/** The latest recipes and surveys that need an engineer's eye. Plain SQL, because the database may not be migrated yet. */
export async function checkStored(client: pg.Client | pg.Pool, recipesInUse: string[] = []): Promise<Check[]> {
  if ((await appliedMigrations(client)).length === 0) return [];
  const recipes = await client.query<{ name: string; definition: unknown }>(
    'SELECT DISTINCT ON (name) name, definition FROM recipes ORDER BY name, version DESC',
  );
  const fixtures = await client.query<{ name: string; survey: unknown }>(
    // A database that is not yet migrated has no column for withdrawals, so it is read by way of JSON.
    `WITH known AS (
       SELECT name, pose_set, version, survey, (to_jsonb(fixtures) ->> 'withdraws')::int AS withdraws FROM fixtures WHERE NOT simulated)
     SELECT DISTINCT ON (name, pose_set) name, survey FROM known
     WHERE withdraws IS NULL AND NOT EXISTS (SELECT FROM known later WHERE later.name = known.name AND later.withdraws = known.version)
     ORDER BY name, pose_set, version DESC`,
  );
  const doubted = recipes.rows
    .filter(({ definition }) => recipeCautions(storedRecipeSchema.parse(definition), definition).length > 0)
    .map(({ name }) => name);
  const review: Check = {
    what: 'Recipes',
    state: 'warn',
    found: `the station is stricter than these say, since as stored they are not safe: ${doubted.join(', ')}`,
    cure: 'Open each that you use on Recipes, read its cautions, and save a new version.',
  };
  return [
    ...(doubted.length > 0 ? [review] : []),
    ...((await hasReleases(client)) ? await checkProofs(client, recipesInUse) : []),
    ...fixtures.rows.flatMap(({ name, survey }) =>
      surveyCautions(surveySchema.parse(survey))
        .map((caution) => inEnglish(caution))
        .map((found): Check => ({
          what: `Fixture ${name}`,
          state: 'warn',
          found,
        })),
    ),
  ];
}

/** It changes no record, and migrates nothing. */
export async function checkDatabase(url: string): Promise<Check[]> {
  const client = await connect(url);
  try {
    const { rows } = await client.query<{ version: string; fsync: string }>(
      "SELECT current_setting('server_version') AS version, current_setting('fsync') AS fsync",
    );
    const { version, fsync } = rows[0];
    const what = 'Migrations';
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
    const state = await databaseState(client);
    const inUse = migrations.state !== 'FAIL' && (await hasReleases(client)) ? await recipesOnRealRigs(client) : [];
    return [
      { what: 'Database', state: 'ok', found: `Postgres ${version}, fsync ${fsync}`, ...(fsync !== 'on' && risk) },
      ...(state === 'ok' ? [] : [{ what: 'Database', state: 'FAIL' as const, ...DATABASE_FAULTS[state] }]),
      migrations,
      ...(migrations.state === 'FAIL' ? [] : await checkStored(client, inUse)),
    ];
  } finally {
    await client.end();
  }
}
