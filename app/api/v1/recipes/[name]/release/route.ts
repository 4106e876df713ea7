import { route } from '@/lib/http/route';
import { checklistOf, checklistSchema, release, releaseSchema } from '@/lib/products/release';
import { recipeVersionSchema } from '@/lib/records/recipes/find';

export const GET = route(
  { summary: "The checklist for a recipe's release", needs: 'configure', answer: checklistSchema },
  ({ database, caller, params }) => checklistOf(database, caller, params.name),
);

export const POST = route(
  {
    summary:
      'Release a pilot recipe, so that a real rig may lock; or one that locks an unproved block, to end its warning',
    needs: 'configure',
    body: releaseSchema,
    answer: recipeVersionSchema,
  },
  ({ database, caller, params, body }) => release(database, caller, params.name, body),
);
