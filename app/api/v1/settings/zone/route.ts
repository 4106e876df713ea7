import { z } from 'zod';
import { timeZoneSchema } from '@/lib/core/time-zone';
import { doneSchema, route } from '@/lib/http/route';
import { saveSetting } from '@/lib/records/settings/settings';

export const PUT = route(
  {
    summary: "The plant's time zone, for its pages and certificates. With null, each station uses its own",
    needs: 'configure',
    body: z.strictObject({ timeZone: timeZoneSchema.nullable(), simulated: z.boolean().default(false) }),
    answer: doneSchema,
  },
  ({ database, caller, body: { simulated, timeZone } }) =>
    saveSetting(
      database,
      caller,
      { name: 'zone', subject: '', simulated, value: { timeZone } },
      timeZone ? `The plant's time zone is ${timeZone}` : "The plant's time zone is not set",
    ),
);
