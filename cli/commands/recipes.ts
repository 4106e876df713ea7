import { toCStruct } from '@/lib/exports/c-struct';
import { BUILT_IN_RECIPES, DEFAULT_RECIPE } from '@/lib/recipes/built-in';
import { limitWarningTexts } from '@/lib/recipes/limit-warnings';
import { asJson, warn, writeOut } from '../files';
import { WrongCall } from '../options';
import { readRecipe } from '../products';

export async function recipes(
  given: string | undefined,
  { json, struct }: { json?: boolean; struct?: boolean },
): Promise<void> {
  if (struct && !given) throw new WrongCall('--struct: needs the name or the file of a recipe.');
  if (given) {
    const recipe = await readRecipe(given);
    warn(limitWarningTexts(recipe));
    return writeOut(struct ? [toCStruct(recipe)] : asJson(recipe));
  }
  const lines = BUILT_IN_RECIPES.map(
    ({ name, description }) => `${name.padEnd(22)}${description}${name === DEFAULT_RECIPE ? ' (default)' : ''}\n`,
  );
  return writeOut(json ? asJson(BUILT_IN_RECIPES) : lines);
}
