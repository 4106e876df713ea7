import { z } from 'zod';
import { nameSchema } from '@/lib/core/names';
import { route } from '@/lib/http/route';
import { findGoldenRule } from '@/lib/records/golden/find';
import { goldenRuleSchema, saveGoldenRule } from '@/lib/records/golden/save';
import { confined } from '@/lib/roles/confine';

export const GET = route(
  {
    summary: 'How often a station must pass a golden check',
    needs: 'read',
    query: z.object({ station: nameSchema, source: z.enum(['real', 'simulated']).optional() }),
    answer: goldenRuleSchema.pick({ everyHours: true }),
  },
  async ({ database, caller, query }) => ({
    everyHours: await findGoldenRule(database, query.station, confined(caller, query).source === 'simulated'),
  }),
);

export const POST = route(
  {
    summary: 'Set or lift that rule',
    needs: 'decide',
    body: goldenRuleSchema.extend({
      wasHours: goldenRuleSchema.shape.everyHours
        .optional()
        .describe('The answer is 409 unless the rule is still this.'),
    }),
    answer: goldenRuleSchema,
  },
  ({ database, caller, body: { wasHours, ...rule } }) => saveGoldenRule(database, caller, rule, wasHours),
);
