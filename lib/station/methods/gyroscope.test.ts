import { describe, expect, test } from 'vitest';
import { CONSOLE_IMU } from '@/benchmarks/mishaps/combinations';
import { gyroCoefficientErrors } from '@/benchmarks/truth';
import { gyroScale } from '@/hardware/sensors/catalogue';
import { gyroBiasAt } from '@/hardware/simulator/world/gyro-truth';
import { testDatabase } from '@/test/database';
import { recipeLike, testStation } from '@/test/station';
import { decodeBlock } from '../../calibration/block';
import { applyCalibration } from '../../calibration/calibration';
import { distance, length, RAD_PER_DEG, scale } from '../../calibration/maths/vector';
import { builtInRecipe } from '../../recipes/built-in';

const database = await testDatabase();
const worstPercent = (run, unit) => 100 * Math.max(...gyroCoefficientErrors(run, unit).slice(0, 9).map(Math.abs));
const JIG_FREE = builtInRecipe('mma8451-jig-free');
const imuLike = (change) => recipeLike(database, change, 'lsm6dso-imu');
const station = (options) => testStation(database, { recipe: 'lsm6dso-imu', world: 'rough', ...options });

test.each([
  ['an LSM6DSO', {}],
  ['an ICM-42688-P behind a Bus Pirate', { recipe: 'icm42688-imu', adapter: 'buspirate' }],
  ['a unit console', { change: (recipe) => Object.assign(recipe, { ...CONSOLE_IMU, name: recipe.name }) }],
  ['an LSM6DSO on a positioner', { automated: true }],
  [
    'a chip on its side, in the Android frame',
    { change: (recipe) => Object.assign(recipe, { mounting: { x: 'up', y: 'forward', z: 'left' }, frame: 'android' }) },
  ],
  ['a part that is timed by its own clock', { change: (recipe) => (recipe.gyro.clock = 'sensor') }],
  ['poses by hand', { change: (recipe) => Object.assign(recipe, { poses: JIG_FREE.poses, fit: JIG_FREE.fit }) }],
])('%s is locked with a second block that turns its readings into rad/s', async (_, { change, ...options }) => {
  const { play, bench } = await station({ ...options, ...(change && { recipe: await imuLike(change) }) });
  const { run } = await play();
  expect(run, run.message).toMatchObject({ outcome: 'pass', locked: true, gyro: { fitted: 'matrix' } });
  expect(run.coefficients).toHaveLength(12);
  expect(run.gyro.turns.filter(({ leftOut }) => leftOut)).toEqual([]);
  expect(worstPercent(run, bench.unit)).toBeLessThan(1.5 * run.gyro.uncertainty.worstPercent);
  expect(run.gyro.uncertainty.worstPercent).toBeLessThan(0.5);

  const bytes = Buffer.from(run.block, 'hex');
  const { calibration, serial } = decodeBlock(bytes.subarray(decodeBlock(bytes).bytes.length));
  const { surroundings, clock, unit } = bench;
  surroundings.turnTo([0.6, 0, 0.8], 1000);
  const { countsPerDps } = gyroScale(run.recipeDefinition.sensor);
  const rate = applyCalibration(calibration, scale(unit.element.rateAt(clock.now() + 500), countsPerDps)).g;
  const [x, y, z] = surroundings.turningAt(clock.now() + 500).rate;
  expect(serial).toBe(run.serial);
  // With no survey, the accelerometer's axes may be a degree from the product's.
  expect(distance(rate, run.recipeDefinition.frame === 'android' ? [y, x, -z] : [x, y, z])).toBeLessThan(
    0.03 * length(rate),
  );
});

describe('a turn is left out by name, and the unit is still right', () => {
  test.each(['lsm6dso-imu', 'icm42688-imu'])('when the FIFO of %s runs over', async (recipe) => {
    const bench = await station({ recipe });
    bench.atPose('4', () => void bench.bench.clock.sleep(100).then(() => bench.bench.clock.skip(4000)));
    const { run } = await bench.play();
    expect(run.gyro.turns.filter(({ leftOut }) => leftOut)).toMatchObject([{ to: '4', leftOut: 'lost' }]);
    expect(run.outcome).toBe('pass');
    expect(worstPercent(run, bench.bench.unit)).toBeLessThan(1.5 * run.gyro.uncertainty.worstPercent);
  });

  test('when it is too fast for the range. With too few left, one more is asked for', async () => {
    const bench = await station();
    let turns = 0;
    bench.hands.slips.turn = (landing) =>
      bench.bench.surroundings.turnTo(landing, ++turns % 2 === 0 && turns <= 10 ? 40 : 700);
    const asked = [];
    bench.socket.subscribe(({ activity }) => activity?.prompt.again && asked.push(activity.prompt.again));
    const { run } = await bench.play();
    expect(run.gyro.turns.filter(({ leftOut }) => leftOut === 'clipped')).toHaveLength(5);
    expect(asked[0]).toMatch(/one more turn/);
    expect(run, run.message).toMatchObject({ outcome: 'pass' });
    expect(worstPercent(run, bench.bench.unit)).toBeLessThan(1.5 * run.gyro.uncertainty.worstPercent);
  });
});

test('if no turn can be used, the unit is not written, and the error says why', async () => {
  const { play, hands } = await station();
  hands.turnMs = 40;
  const { run } = await play();
  expect(run).toMatchObject({ outcome: 'error', cause: 'undetermined', memory: 'untouched' });
  expect(run.message).toMatch(/The 13 turns do not determine the gyroscope; 13 of them had to be left out/);
});

test('an operator who dawdles before each turn costs no accuracy', async () => {
  const { play, hands, bench } = await station();
  let turns = 0;
  hands.slips.turn = (landing) =>
    void bench.clock.sleep(turns++ === 3 ? 40_000 : 0).then(() => bench.surroundings.turnTo(landing, 700));
  const { run } = await play();
  expect(run.gyro.turns.map(({ leftOut }) => leftOut)).toEqual(Array(9).fill(null));
  expect(run.gyro.uncertainty.worstPercent).toBeLessThan(0.3);
});

test('a recipe may fit the bias alone, and its record says so', async () => {
  const { run } = await (await station({ recipe: await imuLike((recipe) => (recipe.gyro.fit = 'bias')) })).play();
  expect(run).toMatchObject({
    outcome: 'pass',
    gyro: { fitted: 'bias', turns: [], uncertainty: { worstPercent: null } },
  });
  expect(run.gyro.uncertainty.leftOut).toContain('scale and misalignment');
});

test('a thermal run fits the bias over temperature, where the store has room', async () => {
  const { thermal } = builtInRecipe('mma8451-thermal');
  await expect(imuLike((recipe) => (recipe.thermal = thermal))).rejects.toThrow(/the block takes \d+ bytes/);
  const store = { part: '24c32', address: '0x50', offset: 8, markAt: 0 };
  const { play, bench } = await station({
    recipe: await imuLike((recipe) => Object.assign(recipe, { thermal, store, lockPolicy: 'never' })),
  });
  const { run } = await play();
  expect(run, run.message).toMatchObject({ outcome: 'pass', memory: 'written' });
  for (const celsius of [-10, 10, 45, 60]) {
    const offDps = gyroCoefficientErrors(run, bench.unit, celsius)
      .slice(9)
      .map((error) => Math.abs(error) / RAD_PER_DEG);
    expect(Math.max(...offDps)).toBeLessThan(0.03);
  }
  expect(distance(gyroBiasAt(bench.unit.gyro, 60), gyroBiasAt(bench.unit.gyro, 25)) / RAD_PER_DEG).toBeGreaterThan(0.1);
});
