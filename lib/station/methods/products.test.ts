import { describe, expect, test } from 'vitest';
import { errorsInSigmas, headingErrorsDeg } from '@/benchmarks/truth';
import { ADAPTER_NAMES } from '@/hardware/adapters/catalogue';
import { testDatabase } from '@/test/database';
import { recipeLike, testStation, unique } from '@/test/station';
import { decodeBlock } from '../../calibration/block';
import { rms } from '../../calibration/maths/statistics';
import { builtInRecipe } from '../../recipes/built-in';
import { DESCRIBED_RECIPES, IMU_RECIPES } from '../../recipes/current-sensors';
import { OTHER_SENSOR_RECIPES } from '../../recipes/other-sensors';
import { defectsOf } from '../../simulation/defects';
import { inspect } from '../socket/inspect';

const database = await testDatabase();
const OFFSET_RECIPES = ['flat', 'faces', 'fall'].map((how) => `mma8451-offset-${how}`);

const RECIPES = [...OTHER_SENSOR_RECIPES, ...DESCRIBED_RECIPES, ...IMU_RECIPES].map(({ name }) => name);

describe.each([...RECIPES, 'console-cube', ...OFFSET_RECIPES])('%s', (recipe) => {
  const definition = builtInRecipe(recipe);

  test('good units pass, and their coefficients lie within their uncertainty of the truth', async () => {
    const sigmas = [];
    for (const seed of [1, 2, 3]) {
      const { play, bench } = await testStation(database, { recipe, seed, jigSeed: seed, world: 'rough' });
      const { run } = await play(unique('U'), { seed, lot: seed });
      expect(run, run.message).toMatchObject({ outcome: 'pass', memory: definition.store ? 'locked' : 'untouched' });
      sigmas.push(...errorsInSigmas(run, bench.unit));
    }
    expect(Math.max(...sigmas.map(Math.abs))).toBeLessThan(4);
    expect(rms(sigmas)).toBeGreaterThan(0.3);
    expect(rms(sigmas)).toBeLessThan(1.5);
  });

  test.each(defectsOf(definition))('a unit with a defect of %s fails, unwritten', async (defect) => {
    const { run } = await (await testStation(database, { recipe })).play(unique('U'), { defect });
    const cause = {
      offset: /offset|zero/,
      gain: /gain|span/,
      'cross-axis': /cross/,
      noise: /noise/i,
      'self-test': /selfTest/,
      magnetised: /hardIron/,
      'gyro-bias': /gyroBias/,
      'gyro-gain': /gyroGain/,
    };
    expect(run, run.message).toMatchObject({
      outcome: 'fail',
      memory: 'untouched',
      cause: expect.stringMatching(cause[defect]),
    });
  });
});

test.each(ADAPTER_NAMES)(
  'through %s, a compass is locked with both blocks, and holds its heading to 1° RMS',
  async (adapter) => {
    const { play, bench } = await testStation(database, { recipe: 'fxos8700-compass', adapter });
    const { run, memory } = await play(unique('U'), { seed: adapter });
    expect(run.locked, run.message).toBe(true);
    const first = decodeBlock(memory.idPage.subarray(4));
    const second = decodeBlock(memory.idPage.subarray(4 + first.bytes.length));
    expect([...first.calibration.coefficients, ...second.calibration.coefficients]).toEqual(
      run.coefficients.map(Math.fround),
    );
    expect(rms(headingErrorsDeg(run, bench.unit, 200))).toBeLessThan(1);
  },
);

test.each(['mma8452q', 'mma8453q'])('a recipe for the %s passes a good unit', async (part) => {
  const recipe = await recipeLike(database, (one) => {
    one.sensor.part = part;
    Object.assign(one.capture.stillness, { scatterMg: 8, driftMg: 3 });
    one.limits.noiseMg = 3;
  });
  const { run } = await (await testStation(database, { recipe })).play();
  expect(run.locked, run.message).toBe(true);
});

test('the offset registers of a run cancel the true offset to within one step', async () => {
  const { play, bench } = await testStation(database, { recipe: 'mma8451-offset-fall' });
  const { run } = await play();
  // x forward, y left, z up: only x reads against the product's own axis.
  const inChipMg = bench.unit.truth.offset.map((g, axis) => 1000 * g * (axis === 0 ? -1 : 1));
  for (const axis of [0, 1, 2])
    expect(Math.abs(inChipMg[axis] + (run.offsetRegisters[axis] * 1000) / 512)).toBeLessThan(2);
});

describe('with a positioner and a chamber', () => {
  async function automated(options = {}) {
    const rig = await testStation(database, { recipe: 'mma8451-thermal', automated: true, ...options });
    const [grbl, watlow] = ['GRBL', 'WATLOW'].map((port) => rig.station.cables.get(`SIM1-${port}`).adapter);
    const scanOnly = async () => {
      rig.hands.nextUnit = { seed: 1 };
      await rig.socket.scan(unique('U'));
      return (await rig.socket.finished()).result;
    };
    return { ...rig, grbl, watlow, scanOnly };
  }

  test.each([
    { part: 'tmp117', address: '0x48' },
    { part: 'mlx90614', address: '0x5A' },
    { part: 'mlx90614-pwm', port: 'TIMER', baudRate: 115_200, mode: 'extended', data: 1, minC: -20, maxC: 120 },
  ])('a thermal run needs nothing but the scan, with a $part', async (thermometer) => {
    const { scanOnly, watlow } = await automated({ thermometer });
    const result = await scanOnly();
    expect(result, result.message).toMatchObject({ outcome: 'pass', memory: 'locked' });
    expect(watlow.setPointC).toBeCloseTo(25, 1);
  });

  test('a sweep measures the error all over the sphere', async () => {
    const recipe = await recipeLike(database, (one) => (one.sweepPoses = 40));
    const { run } = await (await automated({ recipe })).play();
    const swept = run.residuals.filter(({ role }) => role === 'sweep');
    expect([run.outcome, swept.length]).toEqual(['pass', 40]);
    expect(run.measurements.find(({ name }) => name === 'sweep.length').value).toBe(
      Math.max(...swept.map(({ lengthMg }) => Math.abs(lengthMg))),
    );
  });

  const endsSafely = (result, watlow, outcome, message) => {
    expect(result).toMatchObject({ outcome, memory: 'untouched', message: expect.stringMatching(message) });
    expect(watlow.setPointC).toBeCloseTo(25, 1);
  };

  test('an alarm in the cold is an error, and the chamber is made safe', async () => {
    const { scanOnly, when, grbl, watlow } = await automated();
    when(
      ({ round, prompt }) => /-10/.test(round) && prompt.label === '3',
      () => grbl.alarm(1),
    );
    endsSafely(await scanOnly(), watlow, 'error', /raised alarm 1: a limit switch was hit/);
  });

  test('a chamber that makes no headway is an error long before its deadline', async () => {
    const { scanOnly, watlow } = await automated();
    watlow.switchedOff = true;
    endsSafely(await scanOnly(), watlow, 'error', /no nearer to -10 °C in 10 minutes. It may be in standby/);
  });

  test('an abort in the heat leaves the safe set point', async () => {
    const { scanOnly, when, socket, watlow } = await automated();
    when(
      ({ live }) => live?.temperatureC > 40,
      ({ id }) => socket.command({ type: 'abort', activity: id }),
    );
    endsSafely(await scanOnly(), watlow, 'aborted', /stopped the run/);
  });
});

test('another part in the socket, and a clash of addresses, are errors that say so', async () => {
  const wrong = await testStation(database, { recipe: 'adxl345-cube' });
  wrong.when(
    ({ prompt }) => prompt.text === 'Checking the unit',
    () => (wrong.bench.unit.sensor.fault = 'wrong-id'),
  );
  expect((await wrong.play()).run).toMatchObject({
    outcome: 'error',
    cause: 'wrong-part',
    message: expect.stringMatching(/ADXL345 has 0xE5/),
  });

  const clash = await testStation(database, { thermometer: { part: 'mlx90614', address: '0x1D' } });
  expect((await clash.play()).run).toMatchObject({
    outcome: 'error',
    message: "The rig's thermometer and the unit's MMA8451Q both have the address 0x1D.",
  });
});

describe('an inspection', () => {
  async function inspected({ socket }, serial) {
    const events = {};
    const left = new AbortController();
    const tell = (event) => ((events[event.kind] = event).kind === 'samples' ? left.abort() : undefined);
    await inspect(
      socket,
      { name: 'engineer', simulated: false },
      { serial, signal: left.signal, tell, end: () => undefined },
    );
    await socket.finished();
    return events;
  }

  test("reads a returned unit's block, and writes nothing", async () => {
    const rig = await testStation(database);
    const { run, memory } = await rig.play();
    const before = [memory.writes, await database.prisma.run.count()];
    const events = await inspected(rig, run.serial);
    expect(events.memory.memory).toMatchObject({ locked: true, hex: run.block, blocks: [{ serial: run.serial }] });
    expect(events.source.source.calibrated.coefficients).toEqual(run.coefficients.map(Math.fround));
    expect(events.bus.parts).toContainEqual({ address: '0x1D', expected: 'MMA8451Q', answers: true });
    expect([memory.writes, await database.prisma.run.count()]).toEqual(before);
  });

  test('takes the calibration of a unit with no memory from the records', async () => {
    const rig = await testStation(database, { recipe: 'electrolytic-tilt' });
    const { run } = await rig.play();
    expect((await inspected(rig, run.serial)).source.source.calibrated).toEqual(run.curve);
  });

  test('still shows the bus when the sensor is missing', async () => {
    const rig = await testStation(database);
    const { run } = await rig.play();
    rig.bench.unit.targets.shift();
    const { bus, problem } = await inspected(rig, run.serial);
    expect(bus.parts).toContainEqual({ address: '0x1D', expected: 'MMA8451Q', answers: false });
    expect(problem.message).toMatch(/does not answer/);
  });
});
