import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { bytesIn } from '@/benchmarks/contents';
import { readExample, VENDOR_TOOL } from '@/benchmarks/examples';
import { rigSchema } from '@/hardware/rig';
import { scratchFolder } from '@/test/command';
import { testDatabase } from '@/test/database';
import { mustFire } from '@/test/hooks';
import { recipeLike, testStation, unique } from '@/test/station';
import { builtInRecipe } from '../../recipes/built-in';
import { findInForce } from '../../records/dispositions/find';
import { COMMAND_LINE } from '../../roles/roles';
import { saveRig } from '../../setup/save-rig';

const database = await testDatabase();
const { poses, limits } = builtInRecipe('mma8451-tetrahedron');

const withFewPoses = (one) => ({ poses, limits: { ...limits, selfTestMg: one.limits.selfTestMg } });

const recipeWith = (change = {}, base = 'console-cube') =>
  recipeLike(
    database,
    (one) =>
      Object.assign(one, { store: VENDOR_TOOL.store }, base === 'mma7360-analog' ? {} : withFewPoses(one), change),
    base,
  );

async function line(change, base) {
  const rig = await testStation(database, { recipe: await recipeWith(change, base) });
  const commands = [];
  const hooks = new Map();
  rig.bench.tool.onCommand = (words) => {
    const command = words[0] === 'firmware' ? words.join(' ') : words[0];
    commands.push(command);
    const hook = hooks.get(command);
    hooks.delete(command);
    return hook?.();
  };
  const another = () =>
    rig.bench.build({ ...builtInRecipe(base ?? 'console-cube'), store: VENDOR_TOOL.store }, 'other');
  return { ...rig, commands, another, at: (command, act) => hooks.set(command, mustFire(command, act)) };
}

test.each(['console-cube', 'mma8451-cube', 'mma7360-analog'])(
  'a unit like %s is prepared, written once, finished and locked, though the lock hides its block',
  async (base) => {
    const { play, bench, commands } = await line({}, base);
    const { run, memory } = await play();
    expect(run, run.message).toMatchObject({ outcome: 'pass', locked: true, chipId: bench.unit.chipId });
    expect([bytesIn(bench.unit).startsWith(run.block), memory.locked, memory.firmware]).toEqual([
      true,
      true,
      'product',
    ]);
    const deeds = ['firmware test', 'program', 'firmware product', 'protect'];
    expect(commands.filter((one) => deeds.includes(one))).toEqual(deeds);

    commands.length = 0;
    expect([(await play(run.serial)).run.cause, commands]).toEqual(['already-locked', ['status']]);
  },
);

test('memory that is not blank is refused before the first pose', async () => {
  const { play, bench, at } = await line();
  at('firmware test', () => void (bench.unit.memory.bytes[100] = 0xfe));
  const { run, memory } = await play();
  expect([run.outcome, run.message, run.captures, memory.writes]).toEqual([
    'error',
    expect.stringMatching(/not blank/),
    [],
    0,
  ]);
});

describe('a unit that holds its own block', () => {
  async function written() {
    const rig = await line({ lockPolicy: 'never' });
    const { run } = await rig.play();
    expect(run).toMatchObject({ outcome: 'pass', memory: 'written' });
    const again = async (change) => {
      await rig.socket.changeSetup({ recipe: await recipeWith(change) });
      return rig.play(run.serial);
    };
    return { ...rig, first: run, again };
  }

  test('is locked by a whole run, whose record has that block and its coefficients', async () => {
    const { first, again, commands } = await written();
    const { run } = await again();
    expect(run, run.message).toMatchObject({ locked: true, block: first.block, coefficients: first.coefficients });
    expect([run.captures.length, commands.filter((one) => one === 'program').length]).toEqual([6, 1]);
    expect(run.residuals).not.toEqual(first.residuals);
  });

  test('fails, unlocked, if it has drifted from that block, though a new fit would pass', async () => {
    const { again, bench } = await written();
    bench.unit.truth.offset[2] += 0.04;
    const { run, memory } = await again();
    expect([run.outcome, run.cause, memory.locked]).toEqual(['fail', expect.stringMatching(/length|angle/), false]);
  });

  test('is refused by a recipe to which the bytes mean something else', async () => {
    const { run, memory } = await (await written()).again({ frame: 'android' });
    expect([run.message, memory.locked]).toEqual([expect.stringMatching(/mean something else/), false]);
  });
});

test.each([
  ['firmware test', 'fail', 'untouched'],
  ['program', 'fail', 'writing'],
  ['program', 'hang', 'writing'],
  ['program', 'spoil', 'writing'],
  ['firmware product', 'hang', 'writing'],
  ['protect', 'fail', 'written'],
])('"%s" that meets a %s gives an error, and nothing is locked', async (command, fault, state) => {
  const { play, at } = await line();
  at(command, () => fault);
  const { run, memory } = await play();
  expect([run.outcome, run.memory, memory.locked]).toEqual(['error', state, false]);
  expect(run.message).toMatch(fault === 'spoil' ? /does not hold/ : /Its output ends: Connecting to the probe/);
});

test('a firmware that erases the block is caught before the lock', async () => {
  const { play, at, bench } = await line();
  at('firmware product', () => void bench.unit.memory.bytes.fill(0xff));
  const { run, memory } = await play();
  expect([run.cause, memory.locked]).toEqual(['read-back', false]);
});

test.each([
  ['console-cube', 'Saving the record'],
  ['console-cube', 'Locking'],
  ['mma8451-cube', 'Put the unit down for its self-test'],
  ['mma7360-analog', 'Fitting'],
])('a unit like %s that is swapped at "%s" leaves both unlocked', async (base, text) => {
  const { play, atText, bench, another } = await line({}, base);
  const units = [another()];
  // Only a unit that moves is asked to be put down.
  if (text.includes('self-test')) atText('Checking the unit', () => bench.surroundings.shake(3000));
  atText(text, () => {
    units.push(bench.unit);
    bench.exchange(units[0]);
  });
  expect((await play()).run.outcome).toBe('error');
  expect([units[0].memory.writes, units[1].memory.locked]).toEqual([0, false]);
});

describe('a lock that hides the block, and whose answer was lost,', () => {
  async function cutOff(prepare) {
    const rig = await line();
    const { play, bench } = rig;
    prepare?.(bench.tool);
    bench.tool.onDone = () => bench.unit.memory.locked && bench.programmerCable.unplug();
    const { run } = await play();
    expect(run.status).toBe('unsettled');
    bench.tool.onDone = null;
    bench.programmerCable.plugIn();
    const holds = async () => (await findInForce(database, run.serial, true)).map(({ state }) => state);
    return { ...rig, holds, rescan: () => play(run.serial) };
  }

  test('settles as a pass by the chip’s id', async () => {
    const { rescan, holds } = await cutOff();
    expect([(await rescan()).run.outcome, await holds()]).toEqual(['pass', []]);
  });

  test('holds the unit, once, if the tool has no id', async () => {
    const { rescan, holds } = await cutOff((tool) => delete tool.commands.id);
    await rescan();
    expect([(await rescan()).run.status, await holds()]).toEqual(['unsettled', ['hold']]);
  });

  test('holds it if another locked unit is in the socket', async () => {
    const { rescan, holds, hands, bench, another } = await cutOff();
    hands.slips.insert = () => bench.insert(another()).memory.lock();
    expect([(await rescan()).run.status, await holds()]).toEqual(['unsettled', ['hold']]);
  });
});

test.each([
  ['id', 'mma7360-analog', /needs "id"/],
  ['lock', 'console-cube', /needs "lock" and "locked"/],
])('a scan is refused if the tool has no %s and a recipe like %s needs it', async (command, base, reason) => {
  const { socket, bench } = await line({}, base);
  delete bench.tool.commands[command];
  await expect(socket.scan(unique('U'))).rejects.toThrow(reason);
});

test('a rig file that a page writes again keeps its tools and plug-ins', async () => {
  const folder = scratchFolder();
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  const earlier = { ...readExample('rig-tool.json'), plugins: ['mine.mjs'] };
  fs.writeFileSync(path.join(folder, 'rig.json'), JSON.stringify(earlier));
  const fromPage = rigSchema.parse({ station: 'line-2', sockets: [{ name: '1', unitPort: 'COM4' }] });
  expect(JSON.parse(fs.readFileSync(await saveRig(database, COMMAND_LINE, folder, fromPage), 'utf8'))).toMatchObject({
    station: 'line-2',
    plugins: earlier.plugins,
    sockets: [{ unitPort: 'COM4', tools: earlier.sockets[0].tools }],
  });
});
