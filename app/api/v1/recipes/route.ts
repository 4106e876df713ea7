import { z } from 'zod';
import { route } from '@/lib/http/route';
import { recipeSchema } from '@/lib/recipes/problems';
import { listRecipes, recipeVersionSchema } from '@/lib/records/recipes/find';
import { saveRecipe } from '@/lib/records/recipes/save';

export const GET = route(
  { summary: 'The latest version of each recipe', needs: 'read', answer: z.array(recipeVersionSchema) },
  ({ database, recipeView }) => listRecipes(database, recipeView),
);

export const POST = route(
  {
    summary: 'Add a recipe, or a new version of one',
    needs: 'configure',
    body: recipeSchema,
    answer: recipeVersionSchema,
  },
  ({ database, caller, body }) => saveRecipe(database, caller, body),
);
