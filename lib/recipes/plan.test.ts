import { expect, test } from 'vitest';
import { testDatabase } from '@/test/database';
import { recipeLike, testStation } from '@/test/station';
import { smallest, sum } from '../calibration/maths/statistics';
import { BUILT_IN_RECIPES } from './built-in';
import { limitWarningTexts } from './limit-warnings';
import { CUBE_RECIPE } from './mma8451';
import { planFor, PLANNED_SETS } from './plan';
import { recipeSchema } from './problems';
import { withProposals } from './proposal';

const NEED = { turnSeconds: 2, loadSeconds: 8, facesDeg: null };
const withLimits = (limits) => ({ ...CUBE_RECIPE, limits: { ...CUBE_RECIPE.limits, ...limits } });

test('the plan is the quickest that meets the need, and each way is a recipe that runs', () => {
  const { ways } = planFor(CUBE_RECIPE, { ...NEED, worstMg: 20 });
  const bestOf = (set) => smallest(ways.filter((way) => way.set === set).map(({ vectorMg }) => vectorMg));
  const chosen = (worstMg) => planFor(CUBE_RECIPE, { ...NEED, worstMg }).quickest?.set;
  expect([50, 1.06 * bestOf('octahedron'), 1.06 * bestOf('cube'), 0.9 * bestOf('cube')].map(chosen)).toEqual([
    'tetrahedron',
    'octahedron',
    'cube',
    undefined,
  ]);
  expect(
    ways.flatMap(({ proposals }) => recipeSchema.safeParse(withProposals(CUBE_RECIPE, proposals)).error ?? []),
  ).toEqual([]);
});

const database = await testDatabase();

test.each(PLANNED_SETS)(
  'a unit run by the plan for the %s states the error, and takes the time, that were predicted',
  async (set) => {
    const need = { worstMg: 50, turnSeconds: 0.7, loadSeconds: 0, facesDeg: null };
    const way = planFor(CUBE_RECIPE, need).ways.find((one) => one.set === set && one.captureSeconds === 1);
    const recipe = await recipeLike(database, (one) => Object.assign(one, withProposals(one, way.proposals)));
    const { run } = await (await testStation(database, { atHandsPace: true, recipe })).play();
    expect(Math.abs(run.fit.uncertainty.worstVectorMg / way.vectorMg - 1)).toBeLessThan(0.05);
    expect(Math.abs(sum(run.steps.map(({ durationMs }) => durationMs)) / 1000 / way.cycleSeconds - 1)).toBeLessThan(
      0.15,
    );
  },
);

test('a plan for a fixture that is to be learned has poses that can be, and passes a pilot unit before that', async () => {
  const { ways, quickest } = planFor(CUBE_RECIPE, { ...NEED, worstMg: 10, facesDeg: 1, learned: true });
  expect(new Set(ways.map(({ set }) => set))).toEqual(new Set(['cube']));
  const recipe = await recipeLike(database, (one) => Object.assign(one, withProposals(one, quickest.proposals)));
  const { run } = await (await testStation(database, { recipe })).play();
  expect([run.outcome, run.fit.uncertainty.worstVectorMg > 10]).toEqual(['pass', true]);
});

test('no built-in recipe has a limit that cannot fail or cannot pass', () => {
  expect(
    BUILT_IN_RECIPES.flatMap((recipe) => limitWarningTexts(recipe).map((text) => `${recipe.name}: ${text}`)),
  ).toEqual([]);
});

test.each([
  [{ gainPercent: 0.08 }, /^limits.gainPercent can seldom pass/],
  [{ checkLengthMg: 1000 }, /^limits.checkLengthMg cannot fail/],
  [{ worstErrorMg: 1 }, /^limits.worstErrorMg can seldom pass/],
  [{ noiseMg: 5 }, /never captured/],
  [{ selfTestMg: { x: [-1, 9], y: [0, 9], z: [-9, 9] } }, /dead sensor/],
])('%j is warned of', (limits, warning) => {
  expect(limitWarningTexts(withLimits(limits))).toEqual([expect.stringMatching(warning)]);
});
