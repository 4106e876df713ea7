import { expect, test } from 'vitest';
import { cuttable, testDatabase } from '@/test/database';
import { recipeLike, testStation, unique } from '@/test/station';
import { Gate } from '../access/gate';
import { addUser } from '../access/users';
import { builtInRecipe, DEFAULT_RECIPE } from '../recipes/built-in';
import { playSurvey } from '../simulation/play';
import { listAudit } from './audit';
import { saveDisposition } from './dispositions/save';
import { saveGoldenRule } from './golden/save';
import { saveRecipe } from './recipes/save';
import { liftRetestCap } from './retests/lift';

const database = await testDatabase();
const QA = { name: 'QA 1', simulated: false };
const about = async (subject) =>
  (await listAudit(database, QA, { subject, limit: 10 })).map(
    ({ actor, action, detail }) => `${actor}, ${action}: ${detail}`,
  );

test('a changed limit, a survey and a lock are in the log, with who did them', async () => {
  const recipe = builtInRecipe('mma8451-tetrahedron');
  await saveRecipe(database, QA, { ...recipe, limits: { ...recipe.limits, offsetMg: 130 } });
  expect(await about(recipe.name)).toEqual(['QA 1, recipe: Version 2: limits.offsetMg 120 → 130']);
  const { station, socket, play } = await testStation(database, { recipe: recipe.name });
  await socket.changeSetup({ operator: 'Operator 1' });
  await playSurvey(station);
  expect(await about(socket.view.fixture)).toEqual([expect.stringMatching(/^Operator 1, survey: Survey 1/)]);
  const { run } = await play();
  expect(await about(run.serial)).toEqual([
    `Operator 1, lock: Locked at station ${run.station}, socket 1, in run ${run.runId}`,
  ]);
});

test('a lock is put down to whoever confirmed it', async () => {
  const recipe = await recipeLike(database, (one) => (one.lockPolicy = 'confirm'));
  const { socket, hands, when } = await testStation(database, { recipe });
  when(
    ({ prompt }) => prompt.kind === 'confirm-lock',
    ({ id, step }) => socket.command({ type: 'lock', activity: id, step }, QA),
  );
  await hands.act('play', { name: 'Operator 1', simulated: false });
  expect(await about((await socket.finished()).result.serial)).toEqual([expect.stringMatching(/^QA 1, lock/)]);
});

test('a change whose entry cannot be written is not made, and no entry can be changed', async () => {
  const query = (sql) => database.pool.query(sql);
  await query("ALTER TABLE audit_entries ADD CHECK (actor <> 'Unlucky')");
  const actor = { name: 'Unlucky', simulated: false };
  const counts = async () =>
    (
      await query(
        ['recipes', 'dispositions', 'golden_rules', 'users']
          .map((t) => `SELECT count(*) FROM ${t}`)
          .join(' UNION ALL '),
      )
    ).rows;
  const before = await counts();
  for (const change of [
    () => saveRecipe(database, actor, { ...builtInRecipe(DEFAULT_RECIPE), name: 'new' }),
    () =>
      saveDisposition(database, actor, { scope: 'lot', subject: 'L', simulated: false, state: 'hold', reason: 'x' }),
    () => saveGoldenRule(database, actor, { station: 's', simulated: false, everyHours: 1 }),
    () => addUser(database, actor, { name: 'N', username: 'n', role: 'operator', password: '1234' }),
  ])
    await expect(change()).rejects.toThrow(/audit_entries/);
  expect(await counts()).toEqual(before);
  for (const sql of ["UPDATE audit_entries SET actor = ''", 'DELETE FROM audit_entries', 'TRUNCATE audit_entries'])
    await expect(query(sql)).rejects.toThrow(/append-only/);
});

test('a serial that has failed three times waits for QA, and errors do not count', async () => {
  const { play, socket, bench } = await testStation(database);
  const serial = unique('U');
  const fail = async () => expect((await play(serial, { defect: 'self-test' })).run.outcome).toBe('fail');
  await fail();
  bench.unit.sensor.fault = 'wrong-id';
  expect((await play(serial)).run.outcome).toBe('error');
  bench.unit.sensor.fault = null;
  await fail();
  await fail();
  await expect(socket.scan(serial)).rejects.toThrow(/used up its retests/);
  await liftRetestCap(database, QA, { serial, simulated: true, reason: 'Sensor replaced' });
  expect(await about(serial)).toEqual(['QA 1, retest: Cap lifted after 3 failed runs: Sensor replaced']);
  bench.unit.element.selfTestFactor = 1;
  expect((await play(serial)).run.locked).toBe(true);
});

test('with the database away, a known session goes on and an unknown one is not let in', async () => {
  const { database: flaky, cut } = await cuttable(database.url);
  const gate = new Gate(flaky, { secret: 's'.repeat(64), secure: false, oneClick: true });
  const session = async () => new Headers({ cookie: (await gate.signInAs('operator'))[0].split(';')[0] });
  const known = await session();
  const unknown = await session();
  await gate.identify(known);
  cut();
  expect(await gate.identify(known)).toMatchObject({ role: 'operator' });
  await expect(gate.identify(unknown)).rejects.toMatchObject({ code: 'database' });
});

test('a running station stops taking units once a newer one has migrated the database', async () => {
  const { socket } = await testStation(database);
  await database.pool.query("INSERT INTO _prisma_migrations VALUES ('x', '', now(), '9999_future')");
  await expect(socket.scan('U-1')).rejects.toThrow(/newer Plumbline.*Upgrade this station/);
});
