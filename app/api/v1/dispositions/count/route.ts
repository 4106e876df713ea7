import { route } from '@/lib/http/route';
import { bulkCountSchema, bulkSchema, countUnits } from '@/lib/records/dispositions/bulk';

export const POST = route(
  {
    summary: 'How many units such a step would change, and what a release would leave held. Nothing is saved',
    needs: 'read',
    body: bulkSchema,
    answer: bulkCountSchema,
  },
  ({ database, caller, body }) => countUnits(database, caller, body),
);
