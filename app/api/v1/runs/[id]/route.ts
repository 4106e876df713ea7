import { route } from '@/lib/http/route';
import { fullRunSchema } from '@/lib/records/run';
import { findRun } from '@/lib/records/runs/find';

export const GET = route(
  { summary: 'One run, with its raw samples, recipe and survey', needs: 'read', answer: fullRunSchema },
  ({ database, caller, params }) => findRun(database, params.id, caller),
);
