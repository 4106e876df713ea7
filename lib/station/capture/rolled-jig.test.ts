import { expect, test } from 'vitest';
import { trueOverStated } from '@/benchmarks/mishaps/oracle';
import { testDatabase } from '@/test/database';
import { recipeLike, testStation } from '@/test/station';
import { jigPoses } from '../../jig/shape';
import { builtInRecipe } from '../../recipes/built-in';
import { CUBE_RECIPE } from '../../recipes/mma8451';
import { planPoses, provesAxes } from './pose-plan';

const database = await testDatabase();
const rolled = (base) => recipeLike(database, (one) => (one.poses.jig = { sizeMm: [30, 20, 10] }), base);

/** Rolls the jig through these poses, whatever the screen asks, and then follows the screen. */
function rollThrough({ hands, bench }, poses) {
  const left = [...poses];
  hands.slips.turn = (landing) =>
    bench.surroundings.turnTo(left.length ? bench.jig.seat(left.shift().gravity, bench.random) : landing, 700);
}

test('poses are taken in whatever order they come, each under its own name', async () => {
  const station = await testStation(database, { recipe: await rolled(), world: 'rough' });
  const poses = jigPoses(CUBE_RECIPE.poses).toReversed();
  rollThrough(station, poses);
  const { run } = await station.play();
  expect(run.captures.map(({ label }) => label)).toEqual(poses.map(({ label }) => label));
  expect(run.steps.map(({ name }) => name).slice(3, 6)).toEqual(['check pose 2', 'check pose 1', 'pose 8']);
  expect([run.locked, trueOverStated(run, station.bench.unit, station.bench.jig) < 1]).toEqual([true, true]);
});

test.each([
  ['mma8451-cube', { x: 'left', y: 'back', z: 'up' }],
  ['mma8451-cube', { x: 'back', y: 'right', z: 'up' }],
  // With these axes, the six faces and their two checks all seem to be among the poses.
  ['lis331-faces', { x: 'right', y: 'up', z: 'back' }],
  ['lis331-faces', { x: 'down', y: 'forward', z: 'right' }],
])('with %s, a chip that is soldered as %o is never written', async (base, mounting) => {
  const { play, hands, bench, socket } = await testStation(database, { recipe: await rolled(base) });
  // Once the unit has rested in the wrong place for a while, the rest of the station's ten minutes is skipped.
  let objections = 0;
  socket.subscribe(({ activity }) => {
    objections = activity?.live?.objection ? objections + 1 : 0;
    if (objections === 300) bench.clock.skip(600_000);
  });
  hands.slips.insert = () => bench.insert(bench.build({ ...builtInRecipe(base), mounting }, 1));
  const { run, memory } = await play();
  expect([run.outcome, memory.writes]).toEqual(['error', 0]);
});

test('a set that looks the same with other axes takes its first poses as they are asked for', () => {
  const [cube, faces] = ['mma8451-cube', 'lis331-faces'].map((name) => planPoses(builtInRecipe(name)));
  expect(provesAxes(cube, [], 15)).toBe(true);
  expect([0, 4].map((count) => provesAxes(faces, faces.slice(0, count), 15))).toEqual([false, true]);
});
