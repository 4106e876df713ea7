import { expect, test } from 'vitest';
import { testDatabase } from '@/test/database';
import { recipeLike, testStation, unique } from '@/test/station';
import { gravityAt, POSE_SETS } from '../../calibration/fixtures/pose-sets';
import { VirtualClock } from '../../core/clock';
import { DEFAULT_RECIPE } from '../../recipes/built-in';
import { saveDisposition } from '../dispositions/save';
import { saveGoldenRule } from './save';

const QA = { name: 'QA', simulated: false };
const HOUR_MS = 3_600_000;
const database = await testDatabase();
const OTHER_RECIPE = await recipeLike(database, () => undefined);

const decide = (subject, state, more = {}) =>
  saveDisposition(database, QA, {
    scope: 'unit',
    subject,
    state,
    simulated: true,
    reason: 'a test',
    toleranceMg: state === 'golden' ? 3 : null,
    ...more,
    ...more,
  });

/** A station with a golden unit, a rule, and a calendar that can be set wrong. */
async function line() {
  const clock = new VirtualClock();
  const calendar = { aheadMs: 0 };
  const trueDate = clock.date.bind(clock);
  clock.date = () => new Date(trueDate().getTime() + calendar.aheadMs);
  const rig = await testStation(database, { clock });
  const golden = unique('G');
  const rule = (everyHours, station = rig.socket.view.station) =>
    saveGoldenRule(database, QA, { station, everyHours, simulated: true });
  await decide(golden, 'golden');
  await rule(8);
  return {
    ...rig,
    golden,
    calendar,
    rule,
    check: async (serial = golden) => (await rig.play(serial)).run.outcome,
    knock: () => rig.bench.jig.bend(gravityAt(POSE_SETS.cube[0]), 0.8),
    use: (recipe) => rig.socket.changeSetup({ ...rig.socket.view.setup, recipe }),
    refuses: (words) => expect(rig.socket.scan(unique('U'))).rejects.toThrow(words),
  };
}

test('each recipe needs a check of its own', async () => {
  const { check, use, refuses } = await line();
  expect(await check()).toBe('pass');
  await use(OTHER_RECIPE);
  await refuses(/must pass a golden check/);
});

test('a failed check stops every recipe, and neither another recipe nor another unit clears it', async () => {
  const { check, knock, use, refuses, golden, play } = await line();
  await check();
  knock();
  expect(await check()).toBe('fail');
  await use(OTHER_RECIPE);
  expect(await check()).toBe('pass');
  await refuses(`${golden} must pass under ${DEFAULT_RECIPE}`);
  await use(DEFAULT_RECIPE);
  await refuses(/failed its last golden check/);
  const spare = unique('G');
  await decide(spare, 'golden');
  expect(await check(spare)).toBe('pass');
  const hold = await decide(golden, 'hold');
  await refuses(/failed its last golden check/);
  await decide(golden, 'released', { holds: [hold.id] });
  await refuses(/failed its last golden check/);

  await decide(golden, 'released');
  expect((await play()).run.locked).toBe(true);
});

test('a new reference clears a failure only for a recipe that has passed since', async () => {
  const { check, knock, use, refuses, golden, play } = await line();
  await use(OTHER_RECIPE);
  await check();
  await use(DEFAULT_RECIPE);
  await check();
  knock();
  expect(await check()).toBe('fail');
  await decide(golden, 'golden');
  await refuses(/must pass a golden check/);
  expect(await check()).toBe('pass');
  expect((await play()).run.locked).toBe(true);
  await use(OTHER_RECIPE);
  await refuses(/must pass a golden check/);
});

test('a check that passes again clears its own failure', async () => {
  const { check, bench, refuses, play } = await line();
  await check();
  bench.surroundings.vibrationG = 0.0017;
  expect(await check()).toBe('fail');
  bench.surroundings.vibrationG = 0;
  await refuses(/failed its last golden check/);
  expect(await check()).toBe('pass');
  expect((await play()).run.locked).toBe(true);
});

test('a check made with the clock ahead neither hides a later failure nor stays fresh', async () => {
  const { check, knock, refuses, calendar, rule } = await line();
  await check();
  calendar.aheadMs = 24 * HOUR_MS;
  await check();
  calendar.aheadMs = 0;
  await rule(1e-9);
  await refuses(/overdue/);
  await rule(8);
  knock();
  expect(await check()).toBe('fail');
  await refuses(/failed its last golden check/);
});

test("a station whose clock is behind QA's still has its reference", async () => {
  const { check, knock, calendar } = await line();
  calendar.aheadMs = -24 * HOUR_MS;
  await check();
  knock();
  expect(await check()).toBe('fail');
});

test("a check from the database's own future is overdue", async () => {
  const { check, refuses, golden } = await line();
  await check();
  await database.pool.query(`BEGIN; SET LOCAL session_replication_role = replica;
    UPDATE runs SET touched_at = now() + interval '1 day' WHERE serial = '${golden}'; COMMIT`);
  await refuses(/overdue/);
});

test('a rule and a golden unit are known in either letter case', async () => {
  const { play, golden, rule, socket, refuses } = await line();
  await rule(null);
  await rule(8, socket.view.station.toUpperCase());
  await refuses(/must pass a golden check/);
  expect((await play(golden.toLowerCase())).run).toMatchObject({ golden: true, memory: 'untouched' });
});
