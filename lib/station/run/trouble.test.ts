import { describe, expect, test } from 'vitest';
import { worstError } from '@/benchmarks/population';
import { testDatabase } from '@/test/database';
import { recipeLike, testStation, unique } from '@/test/station';
import { builtInRecipe, DEFAULT_RECIPE } from '../../recipes/built-in';
import { currentCaptures } from '../../records/run';
import { listRuns } from '../../records/runs/list';

const database = await testDatabase();
const recipe = builtInRecipe(DEFAULT_RECIPE);
const runsAt = async ({ view }) => (await listRuns(database, { station: view.station }, 100)).runs;

test.each([
  [
    'a missing sensor',
    'Checking the unit',
    ({ unit }) => (unit.targets = [unit.memory]),
    'no-answer',
    /sensor \(MMA8451Q at 0x1D\) does not answer/,
  ],
  [
    'a missing memory',
    'Checking the unit',
    ({ unit }) => (unit.targets = [unit.sensor]),
    'no-answer',
    /memory \(M24M01-D at 0x58\) does not answer/,
  ],
  [
    'another part',
    'Checking the unit',
    ({ unit }) => (unit.sensor.fault = 'wrong-id'),
    'wrong-part',
    /has the id 0x2A/,
  ],
  [
    'a write-protected memory',
    'Checking the unit',
    ({ unit }) => (unit.memory.fault = 'write-protected'),
    'store',
    /WC pin/,
  ],
  ['an unplugged adapter', '3', ({ cable }) => cable.unplug(), 'adapter', /unplugged/],
  ['a shorted bus', '3', ({ wire }) => (wire.stuck = 'shorted'), 'bus', /stuck/],
  ['a silent sensor', '3', ({ unit }) => (unit.sensor.fault = 'silent'), 'sensor', /stopped giving samples/],
  ['a frozen sensor', '3', ({ unit }) => (unit.sensor.fault = 'frozen'), 'sensor', /frozen/],
  ['a clipped sensor', '3', ({ unit }) => (unit.sensor.fault = 'clipped'), 'sensor', /clipped/],
  ['repeated samples', '3', ({ unit }) => (unit.sensor.fault = 'repeating'), 'sensor', /repeats/],
  [
    'a shaking bench',
    '3',
    ({ surroundings }) => (surroundings.vibrationG = 0.007),
    'not-still',
    /is [\d.]+ mg, and the limit is/,
  ],
  ['a power cut to the unit', '3', ({ unit }) => unit.powerCycle(), 'unit-changed', /swapped or lost power/],
  ['a swapped unit', '3', (bench) => bench.insert(bench.build(recipe, 2)), 'unit-changed', /swapped/],
  [
    'a unit swapped after its last pose',
    'Fitting',
    (bench) => (bench.insert(bench.build(recipe, 2)), bench.clock.skip(5)),
    'unit-changed',
    /swapped/,
  ],
])('%s is an error that names the cause, and nothing is written', async (_, moment, harm, cause, message) => {
  const { play, bench, when } = await testStation(database);
  when(
    ({ prompt }) => (prompt.label ?? prompt.text) === moment,
    () => harm(bench),
  );
  const { run, memory } = await play();
  expect(run).toMatchObject({ outcome: 'error', cause, memory: 'untouched', message: expect.stringMatching(message) });
  expect(memory.writes).toBe(0);
});

test.each([
  ['stuck-bit', 'read-back', 'writing'],
  ['lock-ignored', 'store', 'written'],
])('a memory fault (%s) is never a pass', async (fault, cause, state) => {
  const { play, bench, atPose } = await testStation(database);
  atPose('1', () => (bench.unit.memory.fault = fault));
  const { run, memory } = await play();
  expect([run.outcome, run.cause, run.memory, memory.locked]).toEqual(['error', cause, state, false]);
});

test('a refused scan says why, and leaves no record', async () => {
  const { socket, bench, play } = await testStation(database);
  await expect(socket.scan('')).rejects.toThrow(/empty/);
  bench.cable.unplug();
  await expect(socket.scan('U-1')).rejects.toThrow(/unplugged/);
  expect(socket.view).toMatchObject({ activity: null, notice: expect.stringMatching(/unplugged/) });
  expect(await runsAt(socket)).toEqual([]);
  bench.cable.plugIn();
  expect((await play()).run.outcome).toBe('pass');
});

describe('identity', () => {
  test('a locked unit is left alone', async () => {
    const { play } = await testStation(database);
    const { run, memory } = await play((await play()).run.serial);
    expect(run).toMatchObject({
      outcome: 'error',
      cause: 'already-locked',
      locked: false,
      message: expect.stringMatching(/was calibrated on/),
    });
    expect(memory.writes).toBe(2);
  });

  test("a unit that holds another serial's block is left alone", async () => {
    const { play, bench, atText } = await testStation(database);
    const first = await play();
    atText('Checking the unit', () => bench.unit.memory.idPage.set(first.memory.idPage));
    const { run, memory } = await play();
    expect([run.cause, memory.writes]).toEqual(['wrong-serial', 0]);
    expect(run.message).toContain(first.run.serial);
  });

  test('a second unit with the label of a locked one is left alone', async () => {
    const first = await (await testStation(database)).play();
    const { run, memory } = await (await testStation(database)).play(first.run.serial);
    expect([run.cause, memory.writes]).toEqual(['wrong-serial', 0]);
  });

  test('two stations cannot run one serial at once', async () => {
    const a = await testStation(database);
    const b = await testStation(database);
    const serial = unique('U');
    const scans = await Promise.allSettled([a.socket.scan(serial), b.socket.scan(serial)]);
    expect(scans.flatMap(({ reason }) => reason?.message ?? [])).toEqual([
      expect.stringMatching(/is being calibrated on station/),
    ]);
  });
});

describe('a thermal run', () => {
  const visit = async ({ socket, hands }, serial, seed = 1) => {
    hands.playing = true;
    hands.nextUnit = { seed };
    await socket.scan(serial);
    return (await socket.finished()).result;
  };
  const thermal = (options) => testStation(database, { recipe: 'mma8451-thermal', ...options });

  test('is parked while other units use the socket, and resumes by scan after a restart and an error', async () => {
    const name = unique('station');
    const serial = unique('T');
    const first = await thermal({ name });
    const { runId, ...parked } = await visit(first, serial);
    expect(parked).toMatchObject({ status: 'parked', outcome: null, message: 'Next temperature: -10 °C.' });
    expect((await first.play()).run.outcome).toBe('pass');
    await first.station.close();

    const second = await testStation(database, {
      name,
      recipe: DEFAULT_RECIPE,
      shelf: first.hands.shelf,
      clock: first.bench.clock,
    });
    second.atPose('4', () => second.bench.cable.unplug());
    expect(await visit(second, serial)).toMatchObject({ runId, status: 'parked', cause: 'adapter' });
    second.bench.cable.plugIn();
    const { run } = await second.play(serial);
    expect(run).toMatchObject({ runId, outcome: 'pass', locked: true, recipe: 'mma8451-thermal' });
    for (const [stage, setpointC] of [25, -10, 60].entries()) {
      const temperaturesC = currentCaptures(run.captures)
        .filter((capture) => capture.stage === stage)
        .map(({ temperatureC }) => temperatureC);
      expect(temperaturesC).toHaveLength(10);
      expect(Math.abs(temperaturesC[0] - setpointC)).toBeLessThan(5);
      for (const temperatureC of temperaturesC) expect(Math.abs(temperatureC - temperaturesC[0])).toBeLessThan(0.2);
    }
    for (const temperatureC of [-5, 10, 45])
      expect(worstError(second.bench.unit.truth, run.fit, temperatureC).radialMg).toBeLessThan(5);
  });

  test('with no store to mark, fails a unit from a scattered lot that was swapped while parked', async () => {
    const rig = await thermal({ recipe: await recipeLike(database, (one) => (one.store = null), 'mma8451-thermal') });
    const serial = unique('T');
    await visit(rig, serial);
    rig.hands.slips.insert = () => rig.bench.insert(rig.bench.build(builtInRecipe('mma8451-thermal'), 2));
    await visit(rig, serial);
    rig.hands.slips = {};
    const { outcome, failed } = await visit(rig, serial);
    expect([outcome, failed.map(({ name }) => name)]).toEqual(['fail', expect.arrayContaining(['mountingDrift'])]);
  });

  test('fails a bad unit at its first temperature', async () => {
    const { run } = await (await thermal()).play(undefined, { defect: 'offset' });
    expect([run.outcome, run.captures.length]).toEqual(['fail', 10]);
  });

  test('says so when the temperature is never reached', async () => {
    const rig = await thermal();
    rig.when(
      ({ prompt }) => prompt.kind === 'soak',
      () => rig.bench.surroundings.warmTo(40, 1),
    );
    expect((await rig.play()).run).toMatchObject({
      outcome: 'error',
      message: expect.stringMatching(/did not settle at 25 ± 5 °C: the unit is at 40.0 °C/),
    });
  });
});
