import { z } from 'zod';
import { route } from '@/lib/http/route';
import { bulkDecisionSchema, decideUnits } from '@/lib/records/dispositions/bulk';

export const POST = route(
  {
    summary: 'Hold or release every unit of a filter or a list, in one audited step',
    needs: 'decide',
    body: bulkDecisionSchema,
    answer: z.object({ units: z.int() }),
  },
  ({ database, caller, body }) => decideUnits(database, caller, body),
);
