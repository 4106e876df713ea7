import { z } from 'zod';
import { route } from '@/lib/http/route';
import { proposeLimits } from '@/lib/quality/limits/propose';
import { pilotUnits } from '@/lib/quality/limits/runs';
import { proposalSchema } from '@/lib/recipes/proposal';
import { findRecipe } from '@/lib/records/recipes/find';

export const GET = route(
  {
    summary: "Limits that the recipe's latest units propose. Nothing is stored",
    needs: 'export',
    query: z.strictObject({ needMg: z.coerce.number().positive().max(1000).optional() }),
    answer: z.object({ units: z.int(), simulated: z.boolean(), proposals: z.array(proposalSchema) }),
  },
  async ({ database, recipeView, params, query }) => {
    const recipe = await findRecipe(database, params.name, recipeView);
    const simulated = recipeView !== 'real';
    const units = await pilotUnits(database, recipe, simulated);
    return { units: units.length, simulated, proposals: proposeLimits(recipe.definition, units, query.needMg) };
  },
);
