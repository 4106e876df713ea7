import { z } from 'zod';
import { textSchema } from '../../names';

export const DISPOSITION_STATES = ['hold', 'released', 'scrapped', 'golden'] as const;
export const STATE_TITLES = { hold: 'On hold', released: 'Released', scrapped: 'Scrapped', golden: 'Golden' };

const given = (maxLength: number): z.ZodString => textSchema(maxLength).min(1, 'must be given');

const decisionShape = z.object({
  scope: z.enum(['unit', 'lot']),
  /** The serial, or the lot. */
  subject: given(64),
  simulated: z.boolean().default(false),
  state: z.enum(DISPOSITION_STATES),
  reason: given(500),
  /** For a golden unit: how far a check may differ from its first, in any orientation. */
  toleranceMg: z.number().positive().max(1000).nullable().default(null),
});

export const decisionSchema = decisionShape
  .strict()
  .refine(({ scope, state }) => state !== 'golden' || scope === 'unit', 'only a unit can be golden')
  .refine(
    ({ state, toleranceMg }) => (state === 'golden') === (toleranceMg !== null),
    'a golden unit, and no other, needs toleranceMg',
  );
export type Decision = z.infer<typeof decisionSchema>;

export const dispositionSchema = decisionShape.extend({
  id: z.int(),
  decidedBy: z.string(),
  decidedAt: z.iso.datetime(),
});
export type Disposition = z.infer<typeof dispositionSchema>;
