import { z } from 'zod';
import { textSchema } from '../../names';

export const STATE_TITLES = { hold: 'On hold', released: 'Released', scrapped: 'Scrapped', golden: 'Golden' };

const given = (maxLength: number): z.ZodString => textSchema(maxLength).min(1, 'must be given');

const decisionShape = z.object({
  scope: z.enum(['unit', 'lot']),
  /** The serial, or the lot. */
  subject: given(64),
  simulated: z.boolean().default(false),
  state: z.enum(['hold', 'released', 'scrapped', 'golden']),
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

/**
 * The entry that decides a unit, from its own and its lots', newest first. A lot's hold reaches its units, except those
 * released since; a lot's release does not free a unit that was held by itself.
 */
export function standingOf(history: Disposition[]): Disposition | null {
  const latest = [...new Map(history.toReversed().map((entry) => [`${entry.scope} ${entry.subject}`, entry])).values()];
  const own = latest.find(({ scope }) => scope === 'unit');
  if (own && own.state !== 'released') return own;
  const stopped = latest.find(({ scope, state, id }) => scope === 'lot' && state !== 'released' && id > (own?.id ?? 0));
  return stopped ?? own ?? latest[0] ?? null;
}
