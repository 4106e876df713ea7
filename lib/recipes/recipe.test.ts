import { expect, test } from 'vitest';
import { parseOrRefuse } from '../core/errors';
import { BUILT_IN_RECIPES, builtInRecipe } from './built-in';
import { recipeSchema } from './problems';
import { parseSerial } from './serial';
import { withSuitedSettings } from './switching';

test.each(BUILT_IN_RECIPES)('$name is valid', (recipe) => {
  expect(recipeSchema.parse(recipe)).toEqual(recipe);
});

test.each([
  [(recipe) => (recipe.store.part = 'm24512-d'), /the block takes 220 bytes, but the m24512-d has room for 124/],
  [(recipe) => (recipe.mounting.y = 'right'), /right-handed/],
  [(recipe) => recipe.poses.checks.pop(), /poses.checks/],
  [(recipe) => (recipe.poses.checks[0] = { pitchDeg: 5, rollDeg: 20 }), /from every other pose/],
  [(recipe) => (recipe.poses.set = 'two'), /cannot determine linear12/],
  [(recipe) => (recipe.thermal.setpointsC = [20, 25, 30]), /must span/],
  [(recipe) => (recipe.limits.ofsetMg = 1), /ofsetMg/],
])('a recipe that could not take a unit to the end is refused (%#)', (change, reason) => {
  const recipe = structuredClone(builtInRecipe('mma8451-thermal'));
  change(recipe);
  expect(() => parseOrRefuse(recipeSchema, recipe, 'The recipe')).toThrow(reason);
});

test.each([
  ['', /is empty/],
  [' \r\n', /is empty/],
  ['X'.repeat(33), /has 33 characters; the most is 32/],
  ['AB 12', /holds a space/],
  ['AB\x1d12', /invisible character U\+001D/],
  ['<b>', /holds "<"/],
  ['..', /no letter or digit/],
])('the serial %j is refused', (serial, reason) => {
  expect(() => parseSerial(serial)).toThrow(reason);
});

test("a scanner's line ending is dropped, and a recipe's prefix is required", () => {
  expect(parseSerial('007-A\r\n')).toBe('007-A');
  expect(() => parseSerial('LOT-1', { prefix: 'SN', minLength: 1, maxLength: 32 })).toThrow(/must start with SN/);
});

test.each(BUILT_IN_RECIPES.filter(({ kind }) => kind === 'accelerometer'))(
  'in the editor, taking the sensor or the poses of $name gives a valid recipe with limits to suit',
  (example) => {
    const mine = { ...structuredClone(builtInRecipe('mma8451-cube')), name: 'mine', frame: 'android' };
    const switched = withSuitedSettings(mine, { ...mine, sensor: example.sensor });
    expect(recipeSchema.parse(switched)).toMatchObject({ name: 'mine', frame: 'android', sensor: example.sensor });
    expect(switched.limits.selfTestMg).toEqual(example.limits.selfTestMg);
    if (example.poses.kind !== 'fixture')
      expect(recipeSchema.parse(withSuitedSettings(mine, { ...mine, poses: example.poses })).fit).toEqual(example.fit);
  },
);
