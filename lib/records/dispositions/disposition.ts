import { z } from 'zod';
import { reasonSchema, textSchema } from '../../core/names';

export const DISPOSITION_STATES = ['hold', 'released', 'scrapped', 'golden'] as const;
export const STATE_TITLES = { hold: 'On hold', released: 'Released', scrapped: 'Scrapped', golden: 'Golden' };

const decisionShape = z.object({
  scope: z.enum(['unit', 'lot']),
  /** The serial, or the lot. */
  subject: textSchema(64).min(1, 'must be given'),
  simulated: z.boolean().default(false),
  state: z.enum(DISPOSITION_STATES),
  reason: reasonSchema,
  /** For a golden unit: how far a check may differ from its first, in any orientation. */
  toleranceMg: z.number().positive().max(1000).nullable().default(null),
});

const MOST_NAMED = 50_000;
export const decisionIdsSchema = z.array(z.int32().positive()).max(MOST_NAMED);

export const decisionSchema = decisionShape
  .extend({
    /** For a release: the ids of the holds that it ends, and it ends nothing else. Left out, it ends everything. */
    holds: decisionIdsSchema.optional(),
    /** The ids of the holds and scraps that the decider saw. If another is in force, nothing is decided. */
    shown: decisionIdsSchema.optional(),
  })
  .strict()
  .refine(({ state, holds }) => state === 'released' || !holds, 'only a release can name holds')
  .refine(({ scope, state }) => state !== 'golden' || scope === 'unit', 'only a unit can be golden')
  .refine(
    ({ state, toleranceMg }) => (state === 'golden') === (toleranceMg !== null),
    'a golden unit, and no other, needs toleranceMg',
  );
export type Decision = z.infer<typeof decisionSchema>;

export const dispositionSchema = decisionShape.extend({
  id: z.int(),
  /** The holds that a release ended. Null for a full release, and for any other decision. */
  holds: z.array(z.int()).nullable(),
  decidedBy: z.string(),
  decidedAt: z.iso.datetime(),
});
export type Disposition = z.infer<typeof dispositionSchema>;

export const stopsUnit = ({ state }: Disposition): boolean => state === 'hold' || state === 'scrapped';
