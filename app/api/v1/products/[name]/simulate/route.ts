import { z } from 'zod';
import { PlumblineError } from '@/lib/core/errors';
import { nameSchema } from '@/lib/core/names';
import { route } from '@/lib/http/route';
import { findRecipe } from '@/lib/records/recipes/find';

export const POST = route(
  {
    summary: 'On the simulated rig, run a simulated pilot lot into the records',
    needs: 'configure',
    body: z.strictObject({ fixture: nameSchema }),
    answer: z.object({ units: z.int() }),
  },
  async ({ database, recipeView, simulatePilot, params, body }) => {
    if (!simulatePilot) throw new PlumblineError('not-found', 'This rig is not simulated.');
    const { name } = await findRecipe(database, params.name, recipeView);
    return { units: await simulatePilot({ recipe: name, fixture: body.fixture }) };
  },
);
