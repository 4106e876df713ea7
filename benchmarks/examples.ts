import fs from 'node:fs';
import path from 'node:path';
import { ROOT } from '@/lib/installation';
import { builtInRecipe } from '@/lib/recipes/built-in';
import { expandRecipe } from '@/lib/recipes/expand';
import { recipeSchema } from '@/lib/recipes/problems';
import type { Recipe } from '@/lib/recipes/recipe';

export const readExample = (name: string): unknown =>
  JSON.parse(fs.readFileSync(path.join(ROOT, 'examples', name), 'utf8'));

/** The recipe in a file of `examples/`. */
export const exampleRecipe = async (name: string): Promise<Recipe> =>
  recipeSchema.parse(
    await expandRecipe(readExample(name), { recipe: builtInRecipe, sensor: Promise.reject }),
  ) as Recipe;

export const [PLAIN_EEPROM, OWN_STRUCT, OWN_COMMANDS, VENDOR_TOOL] = await Promise.all(
  ['lsm6dso-24c32', 'mpu6050-struct', 'uart-commands', 'otp-by-tool'].map((name) =>
    exampleRecipe(`products/${name}.json`),
  ),
);
