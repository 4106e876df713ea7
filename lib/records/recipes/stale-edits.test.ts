import { expect, test } from 'vitest';
import { testDatabase } from '@/test/database';
import { unique } from '@/test/station';
import { builtInRecipe } from '../../recipes/built-in';
import { mergeEdits } from '../../recipes/merge';
import { CUBE_RECIPE } from '../../recipes/mma8451';
import { withProposals } from '../../recipes/proposal';
import { COMMAND_LINE } from '../../roles/roles';
import { saveGoldenRule } from '../golden/save';
import { findRecipeVersions } from './find';
import { saveRecipe } from './save';

const database = await testDatabase();
const edited = (recipe, settings) =>
  withProposals(
    recipe,
    Object.entries(settings).map(([path, value]) => ({ path, value })),
  );
const save = (recipe, version, view = 'real') => saveRecipe(database, COMMAND_LINE, recipe, 'warn', { version, view });

test('of several edits of one version, one is saved, and the others are told what it changed', async () => {
  const recipe = { ...CUBE_RECIPE, name: unique('recipe') };
  await expect(save(recipe, 1)).rejects.toThrow(/has no version 1/);
  await save(recipe, 0);
  await expect(save(recipe, 0)).rejects.toMatchObject({ code: 'conflict', message: expect.stringMatching(/is taken/) });
  const tries = await Promise.allSettled([90, 91, 92].map((mg) => save(edited(recipe, { 'limits.offsetMg': mg }), 1)));
  const versions = await findRecipeVersions(database, recipe.name, 'real');
  expect(versions).toHaveLength(2);
  const told = expect.stringContaining(`version 2: limits.offsetMg 120 → ${versions[0].definition.limits.offsetMg}`);
  expect(tries.flatMap(({ reason }) => reason?.message ?? [])).toEqual([told, told]);
});

test('the latest version is the latest that the editor sees', async () => {
  const recipe = { ...CUBE_RECIPE, name: unique('recipe') };
  await save(recipe, 0);
  await saveRecipe(database, { name: 'engineer', simulated: true }, edited(recipe, { maxRetests: 5 }));
  await expect(save(edited(recipe, { maxRetests: 1 }), 1, 'all')).rejects.toThrow(/version 2/);
  expect((await save(edited(recipe, { maxRetests: 1 }), 1, 'real')).version).toBe(3);
});

test("refused edits are put on top of the other's, and a setting that both changed is named", () => {
  const base = edited(CUBE_RECIPE, { lockPolicy: 'never' });
  const mine = { 'limits.offsetMg': 90, 'limits.noiseMg': 2 };
  const theirs = { 'limits.gainPercent': 5, 'limits.noiseMg': 3, lockPolicy: 'confirm' };
  expect(mergeEdits(base, edited(base, mine), edited(base, theirs))).toEqual({
    recipe: edited(base, { ...theirs, ...mine }),
    clashes: ['limits.noiseMg'],
  });
  const moved = edited(base, { 'sensor.address': '0x1C' });
  expect(mergeEdits(base, moved, edited(base, { sensor: builtInRecipe('lsm6dso-cube').sensor }))).toEqual({
    recipe: moved,
    clashes: ['sensor'],
  });
});

test('a golden rule is not replaced by somebody who has not seen it', async () => {
  const station = unique('station');
  const set = (everyHours, was) =>
    saveGoldenRule(database, COMMAND_LINE, { station, simulated: true, everyHours }, was);
  await set(8, null);
  await expect(set(null, null)).rejects.toThrow(/meanwhile set the rule to every 8 h/);
  await set(null, 8);
  await expect(set(4, 8)).rejects.toThrow(/meanwhile lifted/);
});
