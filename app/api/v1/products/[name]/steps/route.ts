import { z } from 'zod';
import { route } from '@/lib/http/route';
import { notesSchema, productSchema, STEP_NAMES } from '@/lib/products/steps';
import { saveStep } from '@/lib/records/products/steps';
import { findRecipe } from '@/lib/records/recipes/find';

export const POST = route(
  {
    summary: 'Note a step of a new product, so that it can be left and taken up again',
    needs: 'configure',
    body: notesSchema.extend({ step: z.enum(STEP_NAMES) }),
    answer: productSchema,
  },
  async ({ database, caller, recipeView, params, body: { step, ...notes } }) =>
    saveStep(database, caller, (await findRecipe(database, params.name, recipeView)).name, step, notes),
);
