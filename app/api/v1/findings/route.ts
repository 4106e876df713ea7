import { confined } from '@/lib/access/confine';
import { route } from '@/lib/http/route';
import { findingsOf, findingsSchema } from '@/lib/quality/findings/findings';
import { selectionSchema } from '@/lib/records/filter';

export const GET = route(
  {
    summary:
      'What has changed, since when, and the factor that explains it, strongest first. By default, of the last 30 days',
    needs: 'read',
    query: selectionSchema.strict(),
    answer: findingsSchema,
  },
  ({ database, caller, query }) => findingsOf(database, confined(caller, query)),
);
