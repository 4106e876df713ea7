import { z } from 'zod';
import { nameSchema, textSchema } from '@/lib/core/names';
import { route } from '@/lib/http/route';
import { findRecipe, recipeVersionSchema } from '@/lib/records/recipes/find';
import { saveRecipe } from '@/lib/records/recipes/save';

export const POST = route(
  {
    summary: 'Start a new product: a pilot recipe that is like another, and locks nothing',
    needs: 'configure',
    body: z.strictObject({ name: nameSchema, description: textSchema(200).optional(), like: nameSchema }),
    answer: recipeVersionSchema,
  },
  async ({ database, caller, recipeView, body: { name, description = name, like } }) => {
    const { definition } = await findRecipe(database, like, recipeView);
    const policy = 'lockPolicy' in definition && { lockPolicy: 'never' as const };
    const recipe = { ...definition, name, description, ...policy };
    return saveRecipe(database, caller, recipe, 'pilot', { version: 0, view: recipeView });
  },
);
