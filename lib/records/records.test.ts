import fs from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { emptyDatabaseUrl, testDatabase } from '@/test/database';
import { recipeLike, testStation, unique } from '@/test/station';
import { COMMAND_LINE } from '../roles/roles';
import { claimStationName } from './claim';
import { knownMigrations, migrate, MIGRATIONS } from './postgres/migrate';
import { findRecipe, findRecipeVersions } from './recipes/find';
import { saveRecipe } from './recipes/save';
import { findRun } from './runs/find';
import { listRuns } from './runs/list';

const database = await testDatabase();
const query = (sql, values) => database.pool.query(sql, values);

test('the migrations make the database that schema.prisma describes', async () => {
  const types = {
    Int: 'int4',
    BigInt: 'int8',
    String: 'text',
    Boolean: 'bool',
    Json: 'jsonb',
    Float: 'float8',
    Bytes: 'bytea',
    DateTime: 'timestamptz',
  };
  const described = [...fs.readFileSync('prisma/schema.prisma', 'utf8').matchAll(/^model \w+ \{([^}]*)\}/gm)].flatMap(
    ([, body]) =>
      [...body.matchAll(/^ +(\w+) +(\w+)(\?|\[\])?(.*)$/gm)]
        .filter(([, , type]) => type in types)
        .map(([, name, type, mark, rest]) => {
          const column = `${/@@map\("(\w+)"\)/.exec(body)[1]}.${/@map\("(\w+)"\)/.exec(rest)?.[1] ?? name}`;
          return `${column} ${mark === '[]' ? '_' : ''}${rest.includes('@db.Uuid') ? 'uuid' : types[type]} ${mark ? 'YES' : 'NO'}`;
        }),
  );
  const { rows } = await query(`SELECT concat(table_name, '.', column_name, ' ', udt_name, ' ', is_nullable) AS line
    FROM information_schema.columns WHERE table_schema = 'public' AND table_name <> '_prisma_migrations'`);
  expect(rows.map(({ line }) => line).sort()).toEqual(described.sort());
});

test('stations that start together migrate once, and an older one refuses a newer database', async () => {
  const url = await emptyDatabaseUrl();
  const applied = await Promise.all([1, 2, 3].map(() => migrate(url, MIGRATIONS)));
  expect(applied.flat().sort()).toEqual(await knownMigrations(MIGRATIONS));
  await expect(migrate(url, 'examples')).rejects.toThrow(/newer Plumbline.*Upgrade this station/);
});

test('the embedded server is durable', async () => {
  expect(
    (await query("SELECT current_setting('fsync') AS a, current_setting('synchronous_commit') AS b")).rows,
  ).toEqual([{ a: 'on', b: 'on' }]);
});

test('the database itself refuses to change a finished run, or to lock a serial twice', async () => {
  const { run } = await (await testStation(database)).play();
  for (const sql of [
    "UPDATE runs SET outcome = 'fail'",
    'DELETE FROM runs',
    'TRUNCATE runs CASCADE',
    "UPDATE captures SET label = ''",
    'DELETE FROM steps',
    "UPDATE recipes SET definition = '{}'",
    "INSERT INTO steps SELECT id, 999, '', true, '', now(), 0 FROM runs",
  ]) {
    await expect(query(sql), sql).rejects.toThrow(/append-only/);
  }
  const copy = `INSERT INTO runs SELECT (jsonb_populate_record(runs, jsonb_build_object('id', gen_random_uuid()))).* FROM runs WHERE id = $1`;
  await expect(query(copy, [run.runId])).rejects.toThrow(/one_lock_a_serial/);
  expect(await findRun(database, run.runId)).toEqual(run);
});

test('a changed recipe is a new version, and old runs keep theirs', async () => {
  const name = await recipeLike(database, () => undefined);
  const { run } = await (await testStation(database, { recipe: name })).play();
  const { definition } = await findRecipe(database, name, 'real');
  await saveRecipe(database, COMMAND_LINE, definition);
  await saveRecipe(database, COMMAND_LINE, { ...definition, lockPolicy: 'never' });
  expect((await findRecipeVersions(database, name, 'real')).map(({ version }) => version)).toEqual([2, 1]);
  expect(await findRun(database, run.runId)).toMatchObject({
    recipeVersion: 1,
    recipeDefinition: { lockPolicy: 'automatic' },
  });
});

test('pages follow each other with no run missed or doubled', async () => {
  const { play, socket } = await testStation(database);
  const serials = [];
  for (let i = 0; i < 5; i++) serials.unshift((await play(undefined, { defect: 'self-test' })).run.serial);
  const seen = [];
  for (let after; after !== null;) {
    const page = await listRuns(database, { station: socket.view.station }, 2, after);
    seen.push(...page.runs.map(({ serial }) => serial));
    after = page.next;
  }
  expect(seen).toEqual(serials);
  await expect(listRuns(database, {}, 2, "1_'; --")).rejects.toThrow(/"next" of an earlier page/);
});

const cutClaims = () =>
  database.pool.query(`SELECT pg_terminate_backend(pid, 5000) FROM pg_locks WHERE locktype = 'advisory'
    AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`);

test('a station takes its name again when its connection dies, and is told if a twin was quicker', async () => {
  const name = unique('station');
  const onLost = vi.fn();
  const letGo = await claimStationName(database, name, onLost);
  expect((await cutClaims()).rowCount).toBe(1);
  const twin = await database.pool.connect();
  onTestFinished(() => (letGo(), twin.release(true)));
  const held = `SELECT FROM pg_locks WHERE locktype = 'advisory' AND objid = (hashtextextended($1, 0) & 4294967295)::oid AND granted`;
  await vi.waitUntil(async () => (await twin.query(held, [`station ${name}`])).rowCount, 20_000);
  expect([await claimStationName(database, name), onLost.mock.calls]).toEqual([null, []]);

  const holder = held.replace('SELECT', 'SELECT pg_terminate_backend(pid)');
  await twin.query(`SELECT (${holder}), pg_advisory_lock(hashtextextended($1, 0))`, [`station ${name}`]);
  await vi.waitUntil(() => onLost.mock.calls.length, 20_000);
});

test("a station's name is its own while it runs", async () => {
  const name = unique('station');
  const letGo = await claimStationName(database, name);
  expect(await claimStationName(database, name)).toBeNull();
  letGo();
});
