import { z } from 'zod';
import { route } from '@/lib/http/route';
import { goldenStudy, studyQuerySchema, studySchema } from '@/lib/quality/golden-study';
import { confined } from '@/lib/roles/confine';

export const GET = route(
  {
    summary: 'A gauge R&R study from the golden checks; null if they are too few',
    needs: 'read',
    query: studyQuerySchema.strict(),
    answer: z.object({ study: studySchema.nullable() }),
  },
  async ({ database, caller, query }) => ({ study: await goldenStudy(database, confined(caller, query)) }),
);
