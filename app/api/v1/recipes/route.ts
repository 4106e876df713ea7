import { z } from 'zod';
import { route } from '@/lib/http/route';
import { expandRecipe } from '@/lib/recipes/expand';
import { limitWarningTexts } from '@/lib/recipes/limit-warnings';
import { recipeSchema } from '@/lib/recipes/problems';
import { listRecipes, recipeVersionSchema } from '@/lib/records/recipes/find';
import { saveRecipe } from '@/lib/records/recipes/save';
import { sourcesIn } from '@/lib/records/sensors/find';

export const GET = route(
  { summary: 'The latest version of each recipe', needs: 'read', answer: z.array(recipeVersionSchema) },
  ({ database, recipeView }) => listRecipes(database, recipeView),
);

export const POST = route(
  {
    summary: "Add a recipe, or a new version of one. It may give `extends`, and its sensor's description by name",
    needs: 'configure',
    expand: (given, { database, recipeView }) => expandRecipe(given, sourcesIn(database, recipeView)),
    body: recipeSchema,
    answer: recipeVersionSchema.extend({
      warnings: z.array(z.string()).describe('Limits that cannot fail, or cannot pass.'),
    }),
  },
  async ({ database, caller, body }) => ({
    ...(await saveRecipe(database, caller, body)),
    warnings: limitWarningTexts(body),
  }),
);
