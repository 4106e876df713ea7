import { route } from '@/lib/http/route';
import { findingsOf, findingsSchema } from '@/lib/quality/findings/findings';
import { selectionSchema } from '@/lib/records/filter';
import { confined } from '@/lib/roles/confine';

export const GET = route(
  {
    summary:
      'What has changed on the whole line, since when, and why, strongest first. The filter, by default the last 30 days, only chooses which are given',
    needs: 'read',
    query: selectionSchema.strict(),
    answer: findingsSchema,
  },
  ({ database, caller, query }) => findingsOf(database, confined(caller, query)),
);
