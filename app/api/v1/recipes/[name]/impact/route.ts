import { route } from '@/lib/http/route';
import { impactOf, impactSchema } from '@/lib/quality/limits/impact';
import { storedRecipeSchema } from '@/lib/recipes/recipe';
import { findRecipe } from '@/lib/records/recipes/find';

export const POST = route(
  {
    summary: "Which of a recipe's past runs would end otherwise under the limits of this one. Nothing is stored",
    needs: 'export',
    body: storedRecipeSchema,
    answer: impactSchema,
  },
  async ({ database, recipeView, params, body }) =>
    impactOf(database, await findRecipe(database, params.name, recipeView), body, recipeView !== 'real'),
);
