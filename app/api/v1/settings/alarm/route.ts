import { z } from 'zod';
import { textSchema } from '@/lib/core/names';
import { doneSchema, route } from '@/lib/http/route';
import { saveSetting, SETTING_SCHEMAS } from '@/lib/records/settings/settings';

export const PUT = route(
  {
    summary: "Whether a fixture's alarm stops the line until it is surveyed",
    needs: 'decide',
    body: SETTING_SCHEMAS.alarm.extend({ fixture: textSchema(130).min(1), simulated: z.boolean().default(false) }),
    answer: doneSchema,
  },
  ({ database, caller, body: { fixture, simulated, stops } }) =>
    saveSetting(
      database,
      caller,
      { name: 'alarm', subject: fixture, simulated, value: { stops } },
      `Its alarm ${stops ? 'stops the line' : 'only warns'}`,
    ),
);
