import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { exampleRecipe } from '@/benchmarks/examples';
import bosch from '@/examples/plugin-bmi270/bmi270.mjs';
import { decodeBlock } from '@/lib/calibration/block';
import { anglesOf, gravityAt } from '@/lib/calibration/fixtures/pose-sets';
import { VirtualClock } from '@/lib/core/clock';
import {
  adapterContract,
  chamberContract,
  positionerContract,
  sensorContract,
  storeContract,
  thermometerContract,
} from '@/lib/plugin/contract';
import { builtInRecipe } from '@/lib/recipes/built-in';
import { CUBE_RECIPE } from '@/lib/recipes/mma8451';
import { recipeSchema } from '@/lib/recipes/problems';
import { saveRecipe, saveRelease } from '@/lib/records/recipes/save';
import { findRun } from '@/lib/records/runs/find';
import { COMMAND_LINE } from '@/lib/roles/roles';
import { buildSockets } from '@/lib/station/station';
import { IMAGE, SimulatedBmi270 } from '@/test/bmi270';
import { scratchFolder } from '@/test/command';
import { testDatabase } from '@/test/database';
import { testStation, unique } from '@/test/station';
import { connectSockets, rigSchema } from '../rig';
import { Bench } from '../simulator/bench';
import { simulatedRig } from '../simulator/rig';
import { SimulatedFlash } from '../simulator/stores/flash';
import { loadPlugins } from './load';
import { Plugins } from './plugins';

const database = await testDatabase();
const BMI270 = await exampleRecipe('plugin-bmi270/recipe.json');

function folderWith(files) {
  const folder = scratchFolder();
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), content);
  }
  return folder;
}

function withBmi270(bench, unit) {
  const part = new SimulatedBmi270(unit.element, bench.clock);
  unit.targets.push(part);
  unit.sensor.powerCycle = () => part.powerCycle();
  return bench.insert(unit);
}

async function stationWith(plugin, change = () => undefined, image = IMAGE) {
  const recipe = { ...structuredClone(BMI270), name: unique('recipe') };
  change(recipe);
  await saveRecipe(database, COMMAND_LINE, recipeSchema.parse(recipe));
  const plugins = new Plugins([{ plugin, settings: { image: 'image' }, folder: folderWith({ image }) }]);
  const rig = await testStation(database, { recipe: recipe.name, plugins, world: 'rough' });
  rig.hands.slips.insert = (unit) => withBmi270(rig.bench, unit);
  return rig;
}

/** The example, with some of its functions replaced. */
const altered = (change) => ({
  ...bosch,
  deadlineMs: 3000,
  sensors: { bmi270: (context) => ({ ...bosch.sensors.bmi270(context), ...change(context) }) },
});

describe('the BMI270 example', () => {
  test('locks a good unit and fails a bad one', async () => {
    const { play } = await stationWith(bosch);
    const { run, memory } = await play();
    expect([run.outcome, memory.locked], run.message).toEqual(['pass', true]);
    expect((await play(unique('U'), { defect: 'gain' })).run.cause).toMatch(/^gain/);
  });

  test('says so when the part refuses the image', async () => {
    const { play } = await stationWith(bosch, undefined, Buffer.alloc(8192));
    expect((await play()).run.message).toBe('The plug-in bosch failed in bmi270.identify. The part refuses the image.');
  });

  const contractOf = (plugin) =>
    sensorContract(() => {
      const clock = new VirtualClock();
      const bench = new Bench(clock, { seed: 1 });
      const unit = withBmi270(bench, bench.build(BMI270, 1));
      const [bus] = connectSockets(simulatedRig('a'), clock, () => ({ binding: bench.cable }));
      const context = {
        bus,
        address: 0x68,
        rangeG: 2,
        rateHz: 100,
        sleep: (ms) => clock.sleep(ms),
        settings: { image: 'image' },
        folder: folderWith({ image: IMAGE }),
      };
      return {
        ...context,
        part: plugin.sensors.bmi270(context),
        countsPerG: 16_384,
        powerCycle: () => (unit.powerCycle(), clock.sleep(5)),
      };
    });
  for (const { name, run } of contractOf(bosch))
    test(`keeps the contract: ${name}`, () => expect(run()).resolves.toBeUndefined());

  test.each([
    [{ read: async () => [[0, 0, 4096]] }, 0, /A sample, in g, is 0.25/],
    [{ read: async () => [[0, 0, 16_384]] }, 1, /repeat the one before/],
    [{ isUndisturbed: async () => true }, 3, /did not notice/],
  ])('the contract finds a sensor that breaks it: %#', (change, index, cause) =>
    expect(contractOf(altered(() => change))[index].run()).rejects.toThrow(cause),
  );
});

test.each([
  ['throws', { start: async () => Promise.reject(new Error('No luck.')) }, 'bmi270.start. No luck.'],
  ['throws at once', { start: () => null.no }, 'bmi270.start. Cannot read'],
  ['never answers', { read: () => new Promise(() => undefined) }, 'bmi270.read. It did not finish within 3000 ms.'],
  [
    'never yields',
    {
      start: () => {
        for (;;);
      },
    },
    'bmi270.start. It did not finish within 3000 ms.',
  ],
  ['gives nonsense', { read: async () => [[1, NaN, 3]] }, 'bmi270.read. Its result is not valid'],
  ['lacks what the recipe claims', { isUndisturbed: undefined }, 'bmi270.isUndisturbed. It has no such function.'],
])('a plug-in that %s ends the run in error, by name, with the unit untouched', async (_, change, message) => {
  const { run, memory } = await (await stationWith(altered(() => change))).play();
  expect([run.outcome, run.message, memory.writes]).toEqual([
    'error',
    expect.stringContaining(`The plug-in bosch failed in ${message}`),
    0,
  ]);
});

test('a call that is overdue cannot reach the bus afterwards', async () => {
  let kept;
  const { play } = await stationWith(altered(({ bus }) => ({ identify: () => new Promise(() => (kept = bus)) })));
  expect((await play()).run.outcome).toBe('error');
  await expect(kept.write(0x58, [0x04, 0x00, 0x02])).rejects.toThrow(/did not finish/);
});

test.each(['\0', '\ud800'])('options that the records cannot hold are refused by name: %#', (text) =>
  expect(stationWith(bosch, ({ sensor }) => (sensor.options = { end: text }))).rejects.toThrow(
    /sensor.options.end.*cannot be stored/,
  ),
);

test('a recipe whose plug-in the rig lacks is refused at the scan', async () => {
  const { socket } = await stationWith({ name: 'empty' });
  await expect(socket.scan('A-1')).rejects.toThrow('No plug-in in the rig file has bmi270 among its sensors.');
});

/** Every other kind of part, over one simulated bench. */
function workshop(bench) {
  const { wire, surroundings, clock } = bench;
  const flash = new SimulatedFlash(256, clock);
  const send = (address, bytes) => wire.start(address << 1) && [...bytes].every((byte) => wire.write(byte));
  const ending = (result) => clock.sleep(1).then(() => (wire.stop(), result));
  const readCelsius = async () => surroundings.temperatureAt(clock.now());
  const parts = {
    stores: {
      read: async (offset, count) => flash.bytes.slice(offset, offset + count),
      write: async (offset, bytes) => void flash.write(offset, bytes),
      lock: async () => flash.lock(),
      isLocked: async () => flash.locked,
    },
    adapters: {
      ping: async () => undefined,
      write: (address, bytes) => ending(send(address, bytes)),
      read: (address, pointer, count) =>
        ending(
          send(address, pointer) && wire.start((address << 1) | 1)
            ? Uint8Array.from({ length: count }, (_, i) => wire.read(i < count - 1))
            : null,
        ),
    },
    thermometers: { readCelsius },
    positioners: {
      moveTo: (pitchDeg, rollDeg) => (surroundings.turnTo(gravityAt({ pitchDeg, rollDeg }), 500), clock.sleep(500)),
      stop: async () => undefined,
    },
    chambers: { setPoint: async (celsius) => surroundings.warmTo(celsius), readCelsius },
  };
  const makers = Object.entries(parts).map(([kind, part]) => [kind, { own: () => part }]);
  return { flash, parts, plugin: { name: 'workshop', ...Object.fromEntries(makers) } };
}

test('a thermal run locks a unit with a plug-in for its store, adapter, thermometer, positioner and chamber', async () => {
  const clock = new VirtualClock();
  const bench = new Bench(clock, { seed: 1 });
  const { flash, plugin } = workshop(bench);
  const store = { part: 'plugin', name: 'own', address: '0x50', bytes: 256, locks: true, markAt: 248 };
  const recipe = recipeSchema.parse({ ...builtInRecipe('mma8451-thermal'), name: unique('recipe'), store });
  // A plug-in's adapter is a real one to the station, so a pilot would lock nothing.
  await saveRelease(database, COMMAND_LINE, await saveRecipe(database, COMMAND_LINE, recipe), recipe, 'for a test');
  bench.insert(bench.build(recipe, 1));
  const device = (port, more) => ({ type: 'plugin', name: 'own', port, ...more });
  const parts = {
    adapter: device('a'),
    positioner: device('b'),
    chamber: device('c', { minC: -20, maxC: 70 }),
    thermometer: { part: 'plugin', name: 'own' },
  };
  const rig = rigSchema.parse({ station: unique('station'), sockets: [{ name: '1', ...parts }] });
  const [socket] = await buildSockets(rig, database, {
    clock,
    recipe: recipe.name,
    plugins: new Plugins([{ plugin }]),
  });
  await socket.scan(unique('U'));
  const run = await findRun(database, (await socket.finished()).result.runId);
  expect([run.outcome, run.coefficients.length, flash.locked], run.message).toEqual(['pass', 36, true]);
  expect(decodeBlock(flash.bytes).serial).toBe(run.serial);
  await socket.close();
});

test('the other contracts pass sound parts, and find unsound ones', async () => {
  const broken = async (contract, kind, change, ...more) => {
    const make = () => {
      const bench = new Bench(new VirtualClock(), { seed: 1 });
      const { clock, surroundings } = bench;
      bench.insert(bench.build(CUBE_RECIPE, 1));
      const angles = async () => Object.values(anglesOf(surroundings.gravityAt(clock.now())));
      const known = { address: 0x1d, register: 0x0d, value: 0x1a };
      return {
        part: { ...workshop(bench).parts[kind], ...change },
        sleep: (ms) => clock.sleep(ms),
        bytes: 256,
        trueC: 25,
        known,
        angles,
      };
    };
    return (await Promise.allSettled(contract(make, ...more).map(({ run }) => run()))).filter(
      ({ status }) => status === 'rejected',
    ).length;
  };
  for (const [contract, kind, fault, ...more] of [
    [storeContract, 'stores', { lock: async () => undefined }, { lock: true }],
    [adapterContract, 'adapters', { write: async () => true }],
    [thermometerContract, 'thermometers', { readCelsius: async () => 77 }],
    [positionerContract, 'positioners', { moveTo: async () => undefined }],
    [chamberContract, 'chambers', { setPoint: async () => undefined }],
  ])
    expect([await broken(contract, kind, {}, ...more), await broken(contract, kind, fault, ...more)], kind).toEqual([
      0, 1,
    ]);
});

describe('loading', () => {
  const SOUND = 'export default { name: "a", sensors: { one: () => ({}) } };';
  const load = (files, ...modules) =>
    loadPlugins(
      modules.map((module) => ({ module, settings: {} })),
      path.join(folderWith(files), 'rig.json'),
    );

  test("a file and a package are found from the rig file's folder", async () => {
    const files = {
      'own.mjs': SOUND,
      'node_modules/theirs/package.json': '{ "main": "main.mjs" }',
      'node_modules/theirs/main.mjs': SOUND.replace('one', 'two'),
    };
    const plugins = await load(files, './own.mjs', 'theirs');
    expect(['one', 'two'].map((name) => plugins.find('sensors', name).plugin.name)).toEqual(['a', 'a']);
  });

  test.each([
    [SOUND, ['own.mjs'], /plugins\[0\].*A file needs ".\/"/],
    ['export const plugin = {};', ['./own.mjs'], /must be what definePlugin/],
    ['export default { name: "a", sensors: { one: {} } };', ['./own.mjs'], /sensors\.one: must be a function/],
    ['export default { name: "a", sensor: {} };', ['./own.mjs'], /"sensor"/],
    [
      'export default { name: "a", check() { throw new Error("No image."); } };',
      ['./own.mjs'],
      /cannot be used\. No image\./,
    ],
    [SOUND, ['./own.mjs', './own.mjs'], /plugins\[1\].*also has one among its sensors/],
  ])('a broken one is refused with its cause: %#', (source, modules, cause) =>
    expect(load({ 'own.mjs': source }, ...modules)).rejects.toThrow(cause),
  );
});
