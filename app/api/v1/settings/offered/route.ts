import { z } from 'zod';
import { nameSchema } from '@/lib/core/names';
import { doneSchema, route } from '@/lib/http/route';
import { findRecipe, recipeViewOf } from '@/lib/records/recipes/find';
import { saveSetting, SETTING_SCHEMAS } from '@/lib/records/settings/settings';

export const PUT = route(
  {
    summary: 'The recipes that a station offers its operators. With none, it offers all',
    needs: 'configure',
    body: SETTING_SCHEMAS.offered.extend({
      station: nameSchema,
      simulated: z.boolean().default(false),
      was: SETTING_SCHEMAS.offered.optional().describe('The answer is 409 unless the station still offers these.'),
    }),
    answer: doneSchema,
  },
  async ({ database, caller, body: { station, simulated, recipes, was } }) => {
    for (const name of recipes) await findRecipe(database, name, recipeViewOf(caller.simulated, simulated));
    const detail = `Offers ${recipes.join(', ') || 'every recipe'}`;
    return saveSetting(
      database,
      caller,
      { name: 'offered', subject: station, simulated, value: { recipes } },
      detail,
      was,
    );
  },
);
