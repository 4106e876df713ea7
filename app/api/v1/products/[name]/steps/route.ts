import { route } from '@/lib/http/route';
import { progressOf } from '@/lib/products/progress';
import { saveStep } from '@/lib/products/saved-steps';
import { productSchema, stepNoteSchema } from '@/lib/products/steps';
import { findRecipe } from '@/lib/records/recipes/find';

export const POST = route(
  {
    summary: 'Note a step of a new product, so that it can be left and taken up again',
    needs: 'configure',
    body: stepNoteSchema,
    answer: productSchema,
  },
  async ({ database, caller, recipeView, params, body }) => {
    const stored = await findRecipe(database, params.name, recipeView);
    await saveStep(database, caller, stored, body);
    return progressOf(database, caller, stored, recipeView !== 'real');
  },
);
