import { route } from '@/lib/http/route';
import { retestsSchema } from '@/lib/records/retests/find';
import { liftRetestCap, liftSchema } from '@/lib/records/retests/lift';

export const POST = route(
  { summary: "Lift a serial's retest cap", needs: 'decide', body: liftSchema, answer: retestsSchema },
  ({ database, caller, body }) => liftRetestCap(database, caller, body),
);
