import { route } from '@/lib/http/route';
import { compare, comparedSchema, compareQuerySchema } from '@/lib/quality/compare';
import { confined } from '@/lib/roles/confine';

export const GET = route(
  {
    summary: 'Two selections of runs, measurement by measurement',
    needs: 'read',
    query: compareQuerySchema,
    answer: comparedSchema,
  },
  ({ database, caller, query }) => compare(database, confined(caller, query)),
);
