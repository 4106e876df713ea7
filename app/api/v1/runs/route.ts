import { z } from 'zod';
import { route } from '@/lib/http/route';
import { runFilterSchema } from '@/lib/records/filter';
import { runSummarySchema } from '@/lib/records/run';
import { withStoredSerials } from '@/lib/records/runs/find';
import { listRuns, SORTS } from '@/lib/records/runs/list';
import { confined } from '@/lib/roles/confine';

export const GET = route(
  {
    summary: 'List runs, newest first. Pass "next" as "after" for the next page',
    needs: 'read',
    query: runFilterSchema
      .extend({
        limit: z.coerce.number().int().min(1).max(1000).default(100),
        after: z.string().optional(),
        sort: z.enum(SORTS).optional(),
      })
      .strict(),
    answer: z.object({ runs: z.array(runSummarySchema), next: z.string().nullable() }),
  },
  async ({ database, caller, query }) =>
    listRuns(
      database,
      await withStoredSerials(database, confined(caller, query)),
      query.limit,
      query.after,
      query.sort,
    ),
);
