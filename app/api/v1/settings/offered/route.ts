import { z } from 'zod';
import { doneSchema, route } from '@/lib/http/route';
import { nameSchema } from '@/lib/names';
import { findRecipe, recipeViewOf } from '@/lib/records/recipes/find';
import { saveSetting, SETTING_SCHEMAS } from '@/lib/records/settings/settings';

export const PUT = route(
  {
    summary: 'The recipes that a station offers its operators. With none, it offers all',
    needs: 'configure',
    body: SETTING_SCHEMAS.offered.extend({ station: nameSchema, simulated: z.boolean().default(false) }),
    answer: doneSchema,
  },
  async ({ database, caller, body: { station, simulated, recipes } }) => {
    for (const name of recipes) await findRecipe(database, name, recipeViewOf(caller.simulated, simulated));
    const detail = `Offers ${recipes.join(', ') || 'every recipe'}`;
    return saveSetting(database, caller, { name: 'offered', subject: station, simulated, value: { recipes } }, detail);
  },
);
