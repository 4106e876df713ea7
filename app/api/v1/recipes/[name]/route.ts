import { z } from 'zod';
import { route } from '@/lib/http/route';
import { findRecipeVersions, recipeVersionSchema } from '@/lib/records/recipes/find';

export const GET = route(
  { summary: 'Every version of a recipe, newest first', needs: 'read', answer: z.array(recipeVersionSchema) },
  ({ database, recipeView, params }) => findRecipeVersions(database, params.name, recipeView),
);
