import { z } from 'zod';
import { PlumblineError } from '@/lib/errors';
import { route } from '@/lib/http/route';
import { nameSchema, textSchema } from '@/lib/names';
import { findRecipe, listRecipes, recipeVersionSchema } from '@/lib/records/recipes/find';
import { saveRecipe } from '@/lib/records/recipes/save';

export const POST = route(
  {
    summary: 'Start a new product: a pilot recipe that is like another, and locks nothing',
    needs: 'configure',
    body: z.strictObject({ name: nameSchema, description: textSchema(200).optional(), like: nameSchema }),
    answer: recipeVersionSchema,
  },
  async ({ database, caller, recipeView, body: { name, description = name, like } }) => {
    const recipes = await listRecipes(database, recipeView);
    if (recipes.some((one) => one.name === name)) throw new PlumblineError('conflict', `The name ${name} is taken.`);
    const { definition } = await findRecipe(database, like, recipeView);
    const policy = 'lockPolicy' in definition && { lockPolicy: 'never' as const };
    return saveRecipe(database, caller, { ...definition, name, description, ...policy });
  },
);
