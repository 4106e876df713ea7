import { expect, test } from 'vitest';
import { SHIPPED } from '@/hardware/sensors/described/settings';
import { testDatabase } from '@/test/database';
import { testStation, unique } from '@/test/station';
import { saveRecipe } from '../records/recipes/save';
import { COMMAND_LINE } from '../roles/roles';
import { BUILT_IN_RECIPES, builtInRecipe } from './built-in';
import { DESCRIBED_RECIPES } from './current-sensors';
import { EXAMPLE_PARTS } from './example-parts';
import { expandRecipe } from './expand';
import { limitWarningTexts } from './limit-warnings';
import { recipeSchema } from './problems';
import { withFactsOfPart } from './switching';

const database = await testDatabase();
const sources = { recipe: builtInRecipe, sensor: async (name) => ({ description: SHIPPED[name] }) };
const expanded = async (given) => recipeSchema.parse(await expandRecipe({ name: unique('recipe'), ...given }, sources));
const factsOf = ({ capture, limits }) => [capture.targetMg, capture.stillness, limits.noiseMg, limits.selfTestMg];

test('any shipped sensor in the recipe of any other has its own facts, by a file and in the editor', async () => {
  for (const base of DESCRIBED_RECIPES)
    for (const other of DESCRIBED_RECIPES.filter((one) => one !== base)) {
      const inFile = await expanded({ extends: base.name, name: base.name, sensor: other.sensor });
      const inEditor = withFactsOfPart(base, base, { ...base, sensor: other.sensor });
      expect([factsOf(inFile), inFile.description, limitWarningTexts(inFile)]).toEqual([factsOf(other), '', []]);
      expect(inEditor).toEqual(inFile);
      expect(withFactsOfPart(base, inEditor, { ...inEditor, sensor: base.sensor })).toEqual(base);
    }
});

test('a good unit of a noisy sensor passes by a recipe that extends that of a quiet one', async () => {
  const { sensor } = builtInRecipe('mpu6050-cube');
  const { name } = await saveRecipe(database, COMMAND_LINE, await expanded({ extends: 'adxl355-cube', sensor }));
  const { run } = await (await testStation(database, { recipe: name })).play();
  expect([run.outcome, run.message, run.recipeDefinition.description]).toEqual(['pass', null, '']);
});

test('the same sensor inherits everything but the description of another product', async () => {
  for (const base of BUILT_IN_RECIPES) {
    expect(await expanded({ extends: base.name, name: base.name })).toEqual(base);
    expect(await expanded({ extends: base.name, name: 'mine' })).toEqual({ ...base, name: 'mine', description: '' });
  }
});

test("a sensor whose noise is not known has no target, unless the file's own noise limit tells of one", async () => {
  const { sensor } = EXAMPLE_PARTS.find((one) => one.sensor?.part === 'plugin');
  expect((await expanded({ extends: 'adxl355-cube', sensor })).capture.targetMg).toBeNull();
  expect(
    await expanded({ extends: 'adxl355-cube', sensor, description: 'Ours', limits: { noiseMg: 4.4 } }),
  ).toMatchObject({
    description: 'Ours',
    capture: { targetMg: 0.3, stillness: { scatterMg: 12 } },
    limits: { noiseMg: 4.4, selfTestMg: null },
  });
});
