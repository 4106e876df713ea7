import { route } from '@/lib/http/route';
import { lineOf, lineQuerySchema, lineSchema } from '@/lib/quality/line';
import { findTimeZone } from '@/lib/records/settings/time-zone';
import { confined } from '@/lib/roles/confine';

export const GET = route(
  {
    summary: 'Yield, causes, throughput, fixture health, capability and control. By default, of the last 30 days',
    needs: 'read',
    query: lineQuerySchema.strict(),
    answer: lineSchema,
  },
  async ({ database, caller, query }) =>
    lineOf(database, confined(caller, query), await findTimeZone(database, caller.simulated)),
);
