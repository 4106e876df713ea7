import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { worstError } from '@/benchmarks/population';
import { RECORDINGS } from '@/benchmarks/public-recordings';
import { REPLAYED, replayThroughStation } from '@/benchmarks/replayed';
import { Random } from '@/hardware/simulator/world/random';
import { drawTruth, respond } from '@/hardware/simulator/world/truth';
import { testDatabase } from '@/test/database';
import { testStation, unique } from '@/test/station';
import { FLAT } from '../calibration/fixtures/pose-sets';
import { distance, sphereLattice } from '../calibration/maths/vector';
import { CUBE_RECIPE } from '../recipes/mma8451';
import { recipeSchema } from '../recipes/problems';
import { withProposals } from '../recipes/proposal';
import { openTable } from '../recordings/reading/table';
import { saveRecipe } from '../records/recipes/save';
import { COMMAND_LINE } from '../roles/roles';
import { characterise } from './characterise';
import { proposeSettings } from './propose';

const RATE_HZ = 200;
const DENSITY_UG = 150;
const tableOf = (text) => openTable([Buffer.from(text)]);

/** Lies still, and then is turned through poses. After each turn it rings, and takes 0.3 s to die down into the noise. */
function recording(seed, { poses = 26, cubic = [0, 0, 0], walkG = 0, time = (row) => row / RATE_HZ } = {}) {
  const random = new Random(seed);
  const truth = { ...drawTruth(random), cubic };
  const rows = [];
  let walk = 0;
  const rest = (gravity, seconds, shake = () => 0) => {
    for (let i = 0; i < seconds * RATE_HZ; i++) {
      walk += random.normal(walkG);
      const noise = random.vector(DENSITY_UG * 1e-6 * Math.sqrt(RATE_HZ / 2));
      rows.push(respond(truth, gravity).map((g, axis) => g + noise[axis] + walk + shake(i / RATE_HZ)));
    }
  };
  rest(FLAT, 40);
  for (const direction of sphereLattice(poses)) {
    rest(direction, 0.5, () => random.normal(0.2));
    rest(direction, 4, (seconds) => 0.025 * Math.exp(-seconds / 0.15) * Math.sin(100 * seconds));
  }
  return `time,x,y,z\n${rows.map((row, i) => [time(i), ...row].join()).join('\n')}`;
}
const measured = async (...given) => characterise(await tableOf(recording(...given)), {});

test('noise density, rate and settling are those that were put in', async () => {
  const { noiseUgPerRootHz, rateHz, settling, poses, models } = await measured(1, {
    time: (row) => 5 * row + (row % 3),
  });
  expect([rateHz, poses]).toEqual([RATE_HZ, 27]);
  for (const density of noiseUgPerRootHz) expect(Math.abs(density / DENSITY_UG - 1)).toBeLessThan(0.05);
  expect(Math.abs(settling.usualSeconds - 0.3)).toBeLessThan(0.12);
  expect(models.map(({ unexplainedMg }) => unexplainedMg > 1)).toEqual([true, true, false, false]);
});

test('a sensor that wanders gets a shorter capture than one that does not', async () => {
  const [steady, wandering] = await Promise.all([0, 4e-5].map((walkG) => measured(2, { poses: 0, walkG })));
  expect([steady.bestSeconds > 1, wandering.bestSeconds < 0.5, steady.settling]).toEqual([true, true, null]);
});

test.each([
  ['x,y,z\n' + '0,0,1\n'.repeat(500), { rate: 100 }, /does not flicker/],
  ['x,y,z\n0,0,1\n1,0,0\n0,1,0\n', { rate: 100 }, /these rows are poses/],
  [recording(3, { poses: 0, time: (row) => row }), {}, /--rate/],
])('a file that cannot tell is refused: %#', async (text, options, why) => {
  await expect(characterise(await tableOf(text), options)).rejects.toThrow(why);
});

const database = await testDatabase();

test("a lot's non-linearity is learned once, and corrected in that lot alone", async () => {
  const cubic = [0.008, -0.005, 0.003];
  const units = await Promise.all([1, 2, 3].map((seed) => measured(seed, { cubic })));
  // The recordings are in the product's axes, so the chip's x and y must not be swapped.
  const base = { ...CUBE_RECIPE, name: unique('recipe') };
  const proposals = proposeSettings(base, units, 'Reel-7').filter(({ path }) => /lots|model$|nonLin/.test(path));
  const recipe = recipeSchema.parse(withProposals(base, proposals));
  expect(distance(recipe.fit.lots[0].cubicMg, [-8, 5, -3])).toBeLessThan(1);
  await saveRecipe(database, COMMAND_LINE, recipe);

  const station = await testStation(database, { recipe: recipe.name, jig: { poseDeg: 0, seatingDeg: 0.01 } });
  const truth = { ...drawTruth(new Random(9)), cubic };
  const errors = [];
  for (const lot of ['reel-7', 'Reel-8']) {
    await station.socket.changeSetup({ lot });
    const { run } = await station.play(unique('U'), { replay: (gravity) => respond(truth, gravity) });
    errors.push([run.locked, run.coefficients.length, worstError(truth, run.fit).radialMg < 1.5]);
  }
  expect(errors).toEqual([
    [true, 15, true],
    [true, 12, false],
  ]);
});

describe.skipIf(!fs.existsSync(RECORDINGS))('a real recording', () => {
  test.each(REPLAYED)('$file goes through the station with the settings that it proposes', async (one) => {
    const { run, leftMg } = await replayThroughStation(database, one);
    expect(leftMg).toBeLessThan(Math.min(one.mostMg, run.fit.uncertainty.worstRadialMg));
  });
});
