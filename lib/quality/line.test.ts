import { describe, expect, test } from 'vitest';
import { healthAt, untilAlarm } from '@/benchmarks/steady';
import { testDatabase } from '@/test/database';
import { testStation, unique } from '@/test/station';
import { gravityAt, POSE_SETS } from '../calibration/fixtures/pose-sets';
import { mean } from '../calibration/maths/statistics';
import { saveDisposition } from '../records/dispositions/save';
import { saveGoldenRule } from '../records/golden/save';
import { nearestLimit } from '../records/nearest-limit';
import { saveSetting } from '../records/settings/settings';
import { shiftOf } from '../records/stations/shift';
import { findRun } from '../records/runs/find';
import { playSurvey } from '../simulation/play';
import { goldenStudy } from './golden-study';
import { lineOf } from './line';
import { refit } from './refit';

const QA = { name: 'QA', simulated: false };
const database = await testDatabase();
const decide = (rig, subject, state, more) =>
  saveDisposition(
    database,
    QA,
    {
      scope: 'unit',
      subject,
      state,
      simulated: true,
      reason: 'a test',
      toleranceMg: state === 'golden' ? 3 : null,
      ...more,
    },
    rig.bench.clock.date(),
  );

test('yield counts units by their first completed attempt ever, with errors, aborts and golden checks beside it', async () => {
  const rig = await testStation(database);
  const { play, socket, bench, atPose } = rig;
  const retested = unique('A');
  const lateLot = `it's ${unique('lot')}`;
  const golden = unique('G');
  const runs = [await play(), await play(undefined, { defect: 'gain' })];
  bench.surroundings.vibrationG = 0.0017;
  runs.push(await play(retested));
  bench.surroundings.vibrationG = 0;
  atPose('2', ({ id }) => socket.command({ type: 'abort', activity: id }));
  await play((await play()).run.serial).then((one) => runs.push(one));
  await play(runs[0].run.serial);
  await decide(rig, golden, 'golden');
  await play(golden);
  await socket.changeSetup({ ...socket.view.setup, lot: lateLot });
  runs.push(await play(retested));

  const { station } = socket.view;
  const line = await lineOf(database, { station });
  expect(line.yield).toEqual({ runs: 7, units: 4, passedFirst: 2, passedFinally: 3, errors: 1, aborted: 1, open: 0 });
  expect(line.causes.map(({ cause }) => cause.split('.')[0]).sort()).toEqual(['gain', 'noise', 'wrong-serial']);
  expect(line.throughput.buckets.reduce((total, { pass }) => total + pass, 0)).toBe(3);
  expect(line.throughput.medianSeconds).toBeCloseTo(
    (Date.parse(runs[0].run.finishedAt) - Date.parse(runs[0].run.startedAt)) / 1000,
    0,
  );
  const offsets = runs.map(({ run }) => run.measurements.find(({ name }) => name === 'offset.x').value);
  expect(line.process.detail).toMatchObject({
    name: 'offset.x',
    low: -120,
    high: 120,
    mean: expect.closeTo(mean(offsets), 9),
  });
  expect(line.process.detail.points.map(({ runId, value }) => [runId, value])).toEqual(
    runs.map(({ run }, i) => [run.runId, offsets[i]]),
  );
  expect(await shiftOf(database, { station })).toMatchObject({ pass: 3, fail: 2, other: 2 });
  // A retest in a later lot is no first pass there, and simulated runs never count as real.
  expect((await lineOf(database, { lot: lateLot })).yield).toMatchObject({ runs: 1, units: 0 });
  expect((await lineOf(database, { station, source: 'real' })).yield.runs).toBe(0);
});

describe('fixture health', () => {
  // `npm run bench -- steady` keeps a fixture steady for 500 units.
  test.each([
    [true, 90, 4],
    [false, 50, 7],
  ])(
    'a steady fixture raises no alarm; a pose then bent by 0.3° is named within 30 units, and can stop the line until a survey (surveyed: %s)',
    async (surveyed, steadyUnits, pose) => {
      const rig = await testStation(database);
      if (surveyed) await playSurvey(rig.station);
      expect(await untilAlarm(database, rig.station, steadyUnits, 'morning')).toBeNull();
      expect((await healthAt(database, rig.station))[0].drift.poses).toHaveLength(10);
      rig.bench.jig.bend(gravityAt(POSE_SETS.cube[pose - 1]), 0.3);
      expect(await untilAlarm(database, rig.station, 30, 'afternoon')).toMatchObject({ pose: `${pose}` });
      const alarm = { name: 'alarm', subject: rig.socket.view.fixture, simulated: true, value: { stops: true } };
      await saveSetting(database, QA, alarm, 'a test');
      await expect(rig.socket.scan(unique('U'))).rejects.toThrow(new RegExp(`pose ${pose} of .* has moved`, 'i'));
      await playSurvey(rig.station);
      expect(await healthAt(database, rig.station)).toMatchObject([{ resurveyed: true }]);
      expect((await rig.play()).run.outcome).toBe('pass');
    },
  );
});

describe('dispositions', () => {
  test('a held or scrapped unit is refused until it is released', async () => {
    const rig = await testStation(database);
    const serial = unique('U');
    for (const [state, words] of [
      ['hold', /is on hold \(QA: a test\)/],
      ['scrapped', /is scrapped/],
    ]) {
      await decide(rig, serial, state);
      await expect(rig.socket.scan(serial)).rejects.toThrow(words);
    }
    await decide(rig, serial, 'released');
    expect((await rig.play(serial)).run.outcome).toBe('pass');
  });

  test("a lot's hold follows its units, and its release does not free a unit that was held by itself", async () => {
    const rig = await testStation(database);
    const lot = unique('lot');
    const inLot = (name) => rig.socket.changeSetup({ ...rig.socket.view.setup, lot: name });
    await inLot(lot);
    const { serial } = (await rig.play(undefined, { defect: 'self-test' })).run;
    await decide(rig, lot, 'hold', { scope: 'lot' });
    await expect(rig.socket.scan(unique('U'))).rejects.toThrow(/The lot .* is on hold/);
    await inLot('another');
    await expect(rig.socket.scan(serial)).rejects.toThrow(/The lot .* is on hold/);
    await decide(rig, serial, 'hold');
    await decide(rig, lot, 'released', { scope: 'lot' });
    await expect(rig.socket.scan(serial)).rejects.toThrow(`${serial} is on hold`);
  });
});

describe('golden units', () => {
  test('are never written, and stop a station whose check is missing, overdue or failed', async () => {
    const rig = await testStation(database);
    const golden = unique('G');
    const { play, socket, bench } = rig;
    await decide(rig, golden, 'golden');
    await saveGoldenRule(database, QA, { station: socket.view.station, everyHours: 8, simulated: true });
    await expect(socket.scan(unique('U'))).rejects.toThrow(/must pass a golden check/);
    const first = await play(golden);
    expect([first.run.outcome, first.run.golden, first.run.memory, first.memory.writes]).toEqual([
      'pass',
      true,
      'untouched',
      0,
    ]);
    expect((await play()).run.locked).toBe(true);

    await saveGoldenRule(database, QA, { station: socket.view.station, everyHours: 1e-9, simulated: true });
    await expect(socket.scan(unique('U'))).rejects.toThrow(/overdue/);
    bench.jig.bend(gravityAt(POSE_SETS.cube[0]), 0.8);
    expect((await play(golden)).run).toMatchObject({ outcome: 'fail', cause: 'goldenShift' });
    await expect(socket.scan(unique('U'))).rejects.toThrow(/failed its last golden check/);
    await saveGoldenRule(database, QA, { station: socket.view.station, everyHours: null, simulated: true });
    expect((await play()).run.outcome).toBe('pass');
  });

  test('give a gauge study from their repeats', async () => {
    const rig = await testStation(database);
    const serials = [unique('G'), unique('G'), unique('G')];
    const query = { station: rig.socket.view.station, by: 'operator' };
    for (const serial of serials) await decide(rig, serial, 'golden');
    expect(await goldenStudy(database, query)).toBeNull();
    for (const operator of ['early', 'late', 'early', 'late', 'once']) {
      await rig.socket.changeSetup({ ...rig.socket.view.setup, operator });
      for (const [seed, serial] of serials.entries()) await rig.play(serial, { seed });
    }
    const study = await goldenStudy(database, query);
    expect(study).toMatchObject({ appraisers: ['early', 'late'], repeats: 2 });
    const { repeatability, parts } = study.measurements.find(({ name }) => name === 'offset.x');
    expect([repeatability > 0.01, repeatability < 0.3, parts > 5]).toEqual([true, true, true]);
  });
});

test('fitting again repeats the recorded fit, tries other models, and changes nothing', async () => {
  const { run } = await (await testStation(database)).play();
  refit(run, 'linear12').fit.calibration.coefficients.forEach((value, i) =>
    expect(value).toBeCloseTo(run.coefficients[i], 12),
  );
  expect(refit(run, 'linear6').fit.residual.rmsMg).toBeGreaterThan(run.fit.residual.rmsMg);
  expect(() => refit(run, 'ellipsoid10')).toThrow(/distinct directions/);
  expect(await findRun(database, run.runId)).toEqual(run);
});

test('a station runs only the recipes that it offers', async () => {
  const { socket, play } = await testStation(database);
  const offer = (recipes) =>
    saveSetting(
      database,
      QA,
      { name: 'offered', subject: socket.view.station, simulated: true, value: { recipes } },
      'a test',
    );
  await offer(['mma8451-tetrahedron']);
  await expect(socket.scan(unique('U'))).rejects.toThrow(socket.view.setup.recipe);
  await offer([]);
  expect((await play()).run.outcome).toBe('pass');
});

test('the nearest limit is the one with the largest share used, and a missed one comes first', () => {
  const measured = (name, value, low, high, more) => ({ name, value, low, high, guard: 0, passed: true, ...more });
  const passing = [measured('offset', -60, -120, 120), measured('noise', 0.9, null, 1.5, { guard: 0.3 })];
  expect(nearestLimit(passing)).toMatchObject({ measurement: { name: 'noise' }, share: expect.closeTo(0.75) });
  expect(nearestLimit([...passing, measured('gain', null, -8, 8, { passed: false })]).measurement.name).toBe('gain');
  expect(nearestLimit([])).toBeNull();
});
