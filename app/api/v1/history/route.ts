import { z } from 'zod';
import { PlumblineError } from '@/lib/core/errors';
import { route } from '@/lib/http/route';

export const POST = route(
  {
    summary: 'On the simulated rig, write two weeks of a simulated plant into the records',
    needs: 'export',
    query: z.strictObject({}),
    answer: z.object({ station: z.string() }),
  },
  async ({ fillHistory }) => {
    if (!fillHistory) throw new PlumblineError('not-found', 'This rig is not simulated.');
    return { station: await fillHistory() };
  },
);
