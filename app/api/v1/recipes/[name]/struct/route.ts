import { toCStruct } from '@/lib/exports/c-struct';
import { route } from '@/lib/http/route';
import { findRecipe } from '@/lib/records/recipes/find';

export const GET = route(
  { summary: "The C struct of a recipe's layout", needs: 'read', answer: 'text/x-c' },
  async ({ database, recipeView, params }) => {
    const { name, definition } = await findRecipe(database, params.name, recipeView);
    const headers = {
      'content-type': 'text/x-c; charset=utf-8',
      'content-disposition': `attachment; filename="${name}.h"`,
    };
    return new Response(toCStruct(definition), { headers });
  },
);
