import { z } from 'zod';
import { descriptionSchema } from '@/hardware/sensors/described/flaws';
import { route } from '@/lib/http/route';
import { descriptionVersionSchema, listDescriptions } from '@/lib/records/sensors/find';
import { saveDescription } from '@/lib/records/sensors/save';

export const GET = route(
  { summary: 'Every version of each sensor description', needs: 'read', answer: z.array(descriptionVersionSchema) },
  ({ database, recipeView }) => listDescriptions(database, recipeView),
);

export const POST = route(
  {
    summary: 'Add a sensor description, or a new version of one',
    needs: 'configure',
    body: descriptionSchema,
    answer: descriptionVersionSchema,
  },
  ({ database, caller, body }) => saveDescription(database, caller, body),
);
