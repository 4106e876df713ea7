import { describe, expect, test } from 'vitest';
import { OWN_COMMANDS, OWN_STRUCT, PLAIN_EEPROM } from '@/benchmarks/examples';
import { trueOverStated } from '@/benchmarks/mishaps/oracle';
import { SHIPPED } from '@/hardware/sensors/described/settings';
import { inHex } from '@/hardware/stores/store';
import { testDatabase } from '@/test/database';
import { testStation, unique } from '@/test/station';
import { decodeBlock } from '../../calibration/block';
import { builtInRecipe } from '../../recipes/built-in';
import { recipeSchema } from '../../recipes/problems';
import { memoryTitle } from '../../records/memory-title';
import { saveRecipe } from '../../records/recipes/save';
import { findRun } from '../../records/runs/find';
import { saveDescription } from '../../records/sensors/save';
import { COMMAND_LINE } from '../../roles/roles';
import { playSurvey } from '../../simulation/play';

const database = await testDatabase();
const THERMAL = builtInRecipe('mma8451-thermal').thermal;

async function stationFor(base, change = () => undefined, options = {}) {
  const recipe = { ...structuredClone(base), name: unique('recipe') };
  change(recipe);
  await saveRecipe(database, COMMAND_LINE, recipeSchema.parse(recipe));
  return testStation(database, { recipe: recipe.name, world: 'rough', ...options });
}

describe('a plain EEPROM', () => {
  test.each([
    ['24c02', 3, 'i2cdriver'],
    ['24c16', 250, 'buspirate'],
    ['24c32', 256, 'usb-iss'],
    ['24cm01', 65_500, 'usb-iss'],
  ])('a %s takes the block at %i, across its pages, and nothing else changes', async (part, offset, adapter) => {
    const { play } = await stationFor(PLAIN_EEPROM, (one) => Object.assign(one.store, { part, offset }), { adapter });
    const { run, result, memory } = await play();
    expect(run, run.message).toMatchObject({
      outcome: 'pass',
      memory: 'written',
      locked: false,
      sensorDescription: 'lsm6dso',
      sensorVersion: 1,
    });
    const expected = memory.bytes.map((_, at) => memory.deliveredAt(at));
    expected.set(Buffer.from(run.block, 'hex'), offset);
    expect(Buffer.compare(memory.bytes, expected)).toBe(0);
    expect([result.lockable, memoryTitle(run), run.steps.at(-1).detail]).toEqual([
      false,
      'Written; this memory cannot be locked',
      expect.stringMatching(/cannot be locked/),
    ]);
  });

  test('one that is protected, and acknowledges all the same, is an error', async () => {
    const { play, bench, atText } = await stationFor(PLAIN_EEPROM);
    atText('Checking the unit', () => (bench.unit.memory.fault = 'write-protected'));
    expect((await play()).run).toMatchObject({ outcome: 'error', message: expect.stringMatching(/write-protect pin/) });
  });

  test("a flipped address bit does not cost the product's other data", async () => {
    const { play, bench, atText } = await stationFor(PLAIN_EEPROM);
    atText('Writing the block', () => {
      const { memory } = bench.unit;
      const stop = memory.stop.bind(memory);
      memory.stop = () => {
        if (memory.received.length > 2 && memory.writes === 0) memory.counter ^= 0x100;
        stop();
      };
    });
    const { run, memory } = await play();
    expect([run.outcome, run.message]).toEqual(['error', expect.stringMatching(/went astray/)]);
    expect(memory.bytes.every((byte, at) => byte === memory.deliveredAt(at))).toBe(true);
  });
});

describe('the unit console', () => {
  test.each(['console-cube', 'console-jig-free'])('%s locks a unit, whose chip id is in the record', async (recipe) => {
    const { play, bench } = await testStation(database, { recipe, world: 'rough' });
    const { run, memory } = await play();
    expect(run, run.message).toMatchObject({
      outcome: 'pass',
      locked: true,
      chipId: expect.stringMatching(/^[0-9A-F]{24}$/),
    });
    expect([memory.locked, decodeBlock(memory.bytes).calibration.scaling.axes]).toEqual([true, [1, 2, 3]]);
    expect(trueOverStated(run, bench.unit, bench.jig)).toBeLessThan(1);
    expect((await play(run.serial)).run.cause).toBe('already-locked');
  });

  test.each([
    ['reset', (bench) => bench.unit.powerCycle(), /restarted/],
    ['swapped', (bench) => bench.exchange(bench.build(builtInRecipe('console-cube'), 'other')), /chip id has changed/],
  ])('a unit that is %s while the record is saved is not written', async (_, act, message) => {
    const { play, bench, atText } = await testStation(database, { recipe: 'console-cube' });
    atText('Saving the record', () => act(bench));
    const { run, memory } = await play();
    expect([run.cause, run.message, memory.writes]).toEqual(['unit-changed', expect.stringMatching(message), 0]);
  });

  test('a parked run goes on with its own chip alone', async () => {
    const { socket, hands, bench, play } = await stationFor(
      builtInRecipe('console-cube'),
      (one) => (one.thermal = THERMAL),
    );
    const serial = unique('U');
    hands.playing = true;
    await socket.scan(serial);
    expect([(await socket.finished()).result.status, bench.unit.memory.writes]).toEqual(['parked', 0]);
    hands.slips.insert = () => bench.insert(bench.build(builtInRecipe('console-cube'), 'other'));
    expect((await play(serial)).run).toMatchObject({ status: 'parked', cause: 'wrong-serial' });
    hands.slips = {};
    expect((await play(serial)).run).toMatchObject({ outcome: 'pass', locked: true });
  });
});

describe("a firmware's own commands and struct", () => {
  test('the struct is saved and locked, and a unit that holds another serial is refused', async () => {
    const { play, bench, hands } = await stationFor(OWN_COMMANDS);
    const { run, memory } = await play();
    expect(run, run.message).toMatchObject({ outcome: 'pass', locked: true });
    expect([memory.locked, inHex(memory.bytes).toLowerCase()]).toEqual([true, run.block]);
    expect(trueOverStated(run, bench.unit, bench.jig)).toBeLessThan(1);
    hands.slips.insert = () => undefined;
    expect((await play()).run.message).toMatch(`holds the locked block of ${run.serial}`);
  });

  test('where the struct has no serial, the chip id shows a unit under a second label', async () => {
    const { play, hands } = await stationFor(OWN_COMMANDS, (one) => {
      one.layout.fields.shift();
      one.lockPolicy = 'never';
    });
    const { run } = await play();
    hands.slips.insert = () => undefined;
    expect((await play()).run).toMatchObject({
      cause: 'wrong-serial',
      message: expect.stringMatching(`was calibrated as ${run.serial}`),
    });
  });

  test('rounding is part of the stated error', async () => {
    const stated = async (scale) => {
      const { play, bench } = await stationFor(OWN_STRUCT, (one) => (one.layout.fields[2].scale = scale));
      const { run } = await play();
      expect(trueOverStated(run, bench.unit, bench.jig), run.message).toBeLessThan(1);
      return run.fit.uncertainty.worstVectorMg;
    };
    expect((await stated(200)) - (await stated(16_384))).toBeGreaterThan(1);
  });

  test('a value that does not fit is refused before any write', async () => {
    const { play } = await stationFor(OWN_STRUCT, (one) => {
      one.layout.fields = [
        OWN_STRUCT.layout.fields[1],
        { name: 'matrix', type: 'u16', holds: 'matrix', scale: 16_384 },
      ];
    });
    const { run, memory } = await play();
    expect([run.outcome, run.memory, memory.writes]).toEqual(['error', 'untouched', 0]);
    expect(run.message).toMatch(/^-[\d.]+ does not fit the u16 of the layout's field matrix/);
  });

  test("a thermal struct goes by the sensor's own thermometer", async () => {
    const { play, bench } = await stationFor(PLAIN_EEPROM, (one) => {
      one.thermal = { ...THERMAL, thermometer: 'sensor' };
      one.store.markAt = 512;
      const fields = [0, 1, 2].flatMap((set) =>
        ['matrix', 'offset'].map((holds) => ({ name: `${holds}${set}`, type: 'f32', holds, set })),
      );
      one.layout = { ...OWN_COMMANDS.layout, fields };
    });
    const { run } = await play('WARM-1');
    const { unit, jig, surroundings, clock } = bench;
    expect([run.outcome, run.block.length], run.message).toEqual(['pass', 2 * 36 * 4]);
    expect(Math.abs(unit.thermometerErrorC)).toBeGreaterThan(0.5);
    expect(run.captures.at(-1).temperatureC - surroundings.temperatureAt(clock.now())).toBeCloseTo(
      unit.thermometerErrorC,
      0,
    );
    expect(trueOverStated(run, unit, jig)).toBeLessThan(1);
  });
});

test("a recipe's own angles are asked for and surveyed, and the survey serves no other angles", async () => {
  const fixture = unique('jig');
  const { station, play } = await stationFor(OWN_STRUCT, undefined, { fixture });
  const before = (await play()).run;
  await playSurvey(station);
  const after = (await play()).run;
  expect([before.fixtureVersion, after.fixtureVersion, after.outcome]).toEqual([null, 1, 'pass']);
  expect(after.survey.poses.map(({ nominal }) => nominal)).toEqual([
    ...OWN_STRUCT.poses.angles,
    ...OWN_STRUCT.poses.checks,
  ]);
  expect(after.fit.uncertainty.worstVectorMg).toBeLessThan(before.fit.uncertainty.worstVectorMg);
  const other = await stationFor(OWN_STRUCT, (one) => (one.poses.angles[0].rollDeg = 35), { fixture });
  expect((await other.play()).run.fixtureVersion).toBeNull();
});

test('a run names the version of the description that it used, and a new version changes no recipe', async () => {
  const description = {
    ...SHIPPED.lsm6dso,
    name: unique('sensor'),
    data: { ...SHIPPED.lsm6dso.data, axes: [2, 1, -3] },
  };
  const first = await stationFor(PLAIN_EEPROM, (one) => (one.sensor.description = description));
  const changed = { ...description, noiseUgPerRootHz: 75 };
  expect((await saveDescription(database, COMMAND_LINE, changed)).version).toBe(2);
  const second = await stationFor(PLAIN_EEPROM, (one) => (one.sensor.description = changed));
  const runs = [(await first.play()).run, (await second.play()).run];
  expect(runs.map(({ outcome, sensorVersion }) => [outcome, sensorVersion])).toEqual([
    ['pass', 1],
    ['pass', 2],
  ]);
  expect((await findRun(database, runs[0].runId)).recipeDefinition.sensor.description).toEqual(description);
});
