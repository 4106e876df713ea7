import { describe, expect, test } from 'vitest';
import { rigSchema } from '@/hardware/rig';
import { simulatedRig } from '@/hardware/simulator/rig';
import { testDatabase } from '@/test/database';
import { testStation, unique } from '@/test/station';
import { findBlock } from '../../calibration/block';
import { findRun } from '../../records/runs/find';

const database = await testDatabase();

/** Loads a fixture, does some mischief, follows the screen, and gives each socket's record and memory. */
async function playFixture(options, mischief = () => undefined) {
  const { station, hands } = await testStation(database, options);
  const benches = station.allHands.map(({ bench }) => bench);
  for (const [seed, one] of station.allHands.entries()) {
    one.nextUnit = { seed };
    await one.socket.scan(unique('U'));
  }
  mischief(benches, station);
  for (const one of station.allHands) one.playing = true;
  await hands.act('shake');
  const views = await Promise.all(station.sockets.map((socket) => socket.finished()));
  const runs = await Promise.all(views.map(({ result }) => findRun(database, result.runId)));
  return { runs, memories: benches.map(({ unit }) => unit.memory) };
}

describe.each([
  ['their own adapters', { sockets: 8 }],
  ['one multiplexer', { sockets: 8, multiplexed: true }],
])('eight sockets on %s', (_, options) => {
  test('are posed together, and each unit is locked with its own block', async () => {
    const { runs, memories } = await playFixture(options);
    expect(runs.map(({ locked, message }) => locked || message)).toEqual(new Array(8).fill(true));
    expect(memories.map(({ idPage }) => findBlock(idPage.subarray(4)).serial)).toEqual(
      runs.map(({ serial }) => serial),
    );
    expect(runs.map(({ fixture }) => fixture.split('.')[1])).toEqual(runs.map(({ socket }) => socket));
  });

  test('go on without a unit that is pulled out, one that rattles, and one that does not follow', async () => {
    const { runs, memories } = await playFixture(options, (benches, { sockets }) => {
      benches[4].surroundings.turnTo = () => undefined;
      sockets[0].subscribe(({ activity }) => {
        if (activity?.prompt.label === '4') benches[1].unit.targets = [];
        if (activity?.prompt.label === '5') benches[2].surroundings.vibrationG = 0.006;
      });
    });
    expect(runs.map(({ cause }) => cause)).toEqual([null, 'no-answer', 'not-still', null, 'timeout', null, null, null]);
    const [, seen, limit] = /on its fixture were: \D+([\d.]+) mg, and the limit is ([\d.]+)/.exec(runs[2].message);
    expect(Number(seen)).toBeGreaterThan(Number(limit));
    expect(memories.map(({ locked }) => Number(locked))).toEqual([1, 0, 0, 1, 0, 1, 1, 1]);
  });
});

test.each(['mma8451-cube', 'mma7360-analog'])('a noisy %s beside a good one fails, and is no error', async (recipe) => {
  for (const seed of [0, 1]) {
    const { station, hands } = await testStation(database, { sockets: 2, recipe, seed });
    for (const [i, one] of station.allHands.entries()) {
      one.nextUnit = { seed: 2 * seed + i, defect: i ? 'noise' : undefined };
      await one.socket.scan(unique('U'));
    }
    await hands.act('play');
    const views = await Promise.all(station.sockets.map((socket) => socket.finished()));
    expect(views.map(({ result }) => result.outcome)).toEqual(['pass', 'fail']);
  }
});

test('a glitch that picks the wrong channel is seen before anything reaches a unit', async () => {
  const { runs, memories } = await playFixture({ sockets: 2, multiplexed: true }, (_, { cables }) => {
    let selections = 0;
    cables.get('SIM1').adapter.wire.disturb = function (byte, kind) {
      const selecting = kind === 'write' && this.last === 0xe0;
      this.last = kind === 'address' ? byte : null;
      return selecting && ++selections % 5 === 0 ? byte ^ 3 : byte;
    };
  });
  expect(memories.map(({ locked, idPage }) => locked && findBlock(idPage.subarray(4)).serial)).toEqual(
    runs.map(({ serial }) => serial),
  );
});

test('the units on a fixture share a recipe, which cannot change under them', async () => {
  const { station, socket } = await testStation(database, { sockets: 2 });
  await socket.changeSetup({ recipe: 'mma8451-tetrahedron' });
  expect(station.sockets[1].view.setup.recipe).toBe('mma8451-tetrahedron');
  await socket.scan(unique('U'));
  await expect(station.sockets[1].changeSetup({ recipe: 'mma8451-cube' })).rejects.toThrow(/Finish the units/);
});

test('a rig file cannot put two sockets on one channel, or have a ninth', () => {
  const rig = simulatedRig('line', { sockets: 8, multiplexed: true });
  expect(rigSchema.parse(rig)).toEqual(rig);
  rig.sockets[1].multiplexer.channel = 0;
  expect(() => rigSchema.parse(rig)).toThrow(/different channels/);
  expect(() => rigSchema.parse(simulatedRig('line', { sockets: 9 }))).toThrow(/<=8/);
});
