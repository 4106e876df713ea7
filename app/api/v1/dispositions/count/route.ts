import { route } from '@/lib/http/route';
import { bulkCountSchema, bulkSchema, countUnits } from '@/lib/records/dispositions/bulk';

export const POST = route(
  {
    summary: 'How many units such a step would change. Nothing is saved',
    needs: 'read',
    body: bulkSchema,
    answer: bulkCountSchema,
  },
  ({ database, caller, body }) => countUnits(database, caller, body),
);
