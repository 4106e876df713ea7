import { expect, test } from 'vitest';
import { codesFromBest } from '@/benchmarks/trim';
import { connectProgrammer } from '@/hardware/rig';
import { simulatedRig } from '@/hardware/simulator/rig';
import { ModuleStore } from '@/hardware/stores/mtp/module';
import { testDatabase } from '@/test/database';
import { recipeLike, testStation, unique } from '@/test/station';
import { decodeBlock } from '../../calibration/block';
import { builtInRecipe } from '../../recipes/built-in';
import { requireSuited } from '../socket/suited';

const database = await testDatabase();
const [settings] = simulatedRig('mtp').sockets;
const mostWrites = ({ cells }) => Math.max(...[...cells.values()].map(({ writes }) => writes));

test.each([
  ['module-mtp', 12],
  ['module-mtp-thermal', 36],
])('%s writes and locks %i coefficients, once a word', async (recipe, count) => {
  const { play, station, bench } = await testStation(database, { recipe });
  const { run, memory } = await play();
  expect([run.outcome, run.locked, memory.cells.get(0x0c).value]).toEqual(['pass', true, 0x0001]);
  expect([mostWrites(memory), memory.writes, memory.violations, memory.dead]).toEqual([
    1,
    run.mtpWrites.length,
    [],
    false,
  ]);
  await station.close();
  const store = new ModuleStore(
    connectProgrammer(settings, bench.clock, () => ({ binding: bench.programmerCable })),
    {},
    bench.clock,
  );
  const { serial, calibration } = decodeBlock(await store.read());
  expect([serial, calibration.coefficients.length]).toEqual([run.serial, count]);
});

test('diagnostics are disabled only where the recipe says so', async () => {
  const recipe = await recipeLike(database, ({ store }) => (store.disableDiagnostics = true), 'module-mtp');
  expect((await (await testStation(database, { recipe })).play()).memory.cells.get(0x0c).value).toBe(0x0003);
});

test('unchanged words are not rewritten, and the station stops at the write budget', async () => {
  const recipe = await recipeLike(
    database,
    (one) => Object.assign(one, { lockPolicy: 'never', store: { ...one.store, writeBudget: 2 } }),
    'module-mtp',
  );
  const { play } = await testStation(database, { recipe });
  const serial = unique('U');
  const first = await play(serial);
  const second = await play(serial);
  const third = await play(serial);
  expect(second.run.mtpWrites.length).toBeLessThan(first.run.mtpWrites.length);
  expect(third.run).toMatchObject({ outcome: 'error', cause: 'worn-out', memory: 'untouched', mtpWrites: [] });
  expect([mostWrites(third.memory), third.memory.cells.get(0x300).writes]).toEqual([2, 1]);
});

test.each([1, 2, 3, 4])(
  'an MLX90381 is trimmed within one code of its best, written once and locked (part %i)',
  async (seed) => {
    const { play, bench } = await testStation(database, { recipe: 'mlx90381' });
    const { run, memory } = await play(undefined, { seed });
    expect([run.outcome, run.locked, memory.locked, mostWrites(memory), memory.violations]).toEqual([
      'pass',
      true,
      true,
      1,
      [],
    ]);
    expect(codesFromBest(bench.unit, 0.38)).toBeLessThanOrEqual(1);
    expect([6, 8, 10, 14].map((address) => memory.cells.get(address).writes)).toEqual([0, 0, 0, 0]);
    const truth = bench.unit.response(0, memory.cells.get(0).value);
    expect(run.trim.fromMtp.ellipse.amplitude[0]).toBeCloseTo(truth.amplitude, 3);
    expect(run.trim.fromMtp.ellipse.centre[0]).toBeCloseTo(0.5 + truth.offset, 3);
    expect((await play(run.serial)).run.cause).toBe('already-locked');
  },
);

test.each([
  ['offset', 'outputOffset.cosine'],
  ['gain', 'amplitude.sine'],
  ['cross-axis', 'phase'],
  ['noise', 'scatter'],
])('an MLX90381 with a bad %s fails on %s, unwritten', async (defect, cause) => {
  const { run, memory } = await (await testStation(database, { recipe: 'mlx90381' })).play(undefined, { defect });
  expect([run.outcome, run.cause, memory.writes]).toEqual(['fail', cause, 0]);
});

test.each([
  [
    'swapped for another',
    (bench) => (bench.insert(bench.build(builtInRecipe('mlx90381'), 9)), bench.surroundings.spin(0.6)),
    /chip id has changed/,
  ],
  ['without its ADC', ({ unit }) => (unit.targets = []), /ADS1115 at 0x49\) does not answer/],
  ['with its programmer unplugged', ({ programmerCable }) => programmerCable.unplug(), /SIM1-PINS/],
])('an MLX90381 %s is an error, and nothing is written', async (_, harm, message) => {
  const { play, bench, when } = await testStation(database, { recipe: 'mlx90381' });
  when(
    ({ note }) => /trial 2/.test(note),
    () => harm(bench),
  );
  const { run, memory } = await play();
  expect([run.outcome, run.message, memory.writes]).toEqual(['error', expect.stringMatching(message), 0]);
});

test('a real rig refuses the MLX90381 until an engineer has confirmed its map', () => {
  const recipe = builtInRecipe('mlx90381');
  expect(() => requireSuited({ settings }, recipe, false)).toThrow(/check the bit map/);
  expect(() =>
    requireSuited({ settings }, { ...recipe, store: { ...recipe.store, mapConfirmedBy: 'engineering' } }, false),
  ).not.toThrow();
  expect(() =>
    requireSuited({ settings: { ...settings, programmer: undefined } }, builtInRecipe('module-mtp'), false),
  ).toThrow(/needs a programmer/);
});
