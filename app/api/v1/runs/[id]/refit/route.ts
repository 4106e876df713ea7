import { z } from 'zod';
import { MODEL_NAMES } from '@/lib/calibration/models';
import { route } from '@/lib/http/route';
import { refit, refitSchema } from '@/lib/quality/refit';
import { findRun } from '@/lib/records/runs/find';

export const GET = route(
  {
    summary: "Fit a run's stored samples with another model. The record is not changed",
    needs: 'read',
    query: z.object({ model: z.enum(MODEL_NAMES) }),
    answer: refitSchema,
  },
  async ({ database, caller, params, query }) => refit(await findRun(database, params.id, caller), query.model),
);
