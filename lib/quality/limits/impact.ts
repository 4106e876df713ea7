import { z } from 'zod';
import { inEnglish } from '../../core/voice';
import type { AnyRecipe } from '../../recipes/recipe';
import type { Database } from '../../records/database';
import type { StoredRecipe } from '../../records/recipes/find';
import { judgedRuns, judgedRunSchema } from './runs';
import { verdictUnder } from './settings';

const MOST_RUNS = 2000;
const MOST_LISTED = 50;

const changeSchema = judgedRunSchema.pick({ runId: true, serial: true, outcome: true }).extend({
  /** `unknown` for a run that would have gone on to measure more. */
  would: z.enum(['pass', 'fail', 'unknown']),
  reason: z.string().nullable(),
});

export const impactSchema = z.object({
  simulated: z.boolean(),
  /** How many were looked at: the latest 2,000 at most. */
  runs: z.int(),
  wouldFail: z.int(),
  wouldNotFail: z.int(),
  /** The latest 50. */
  changes: z.array(changeSchema),
});
export type Impact = z.infer<typeof impactSchema>;

/** Which of a recipe's past runs would have ended otherwise under the limits of `edited`. No record changes. */
export async function impactOf(
  database: Database,
  stored: StoredRecipe,
  edited: AnyRecipe,
  simulated: boolean,
): Promise<Impact> {
  const runs = await judgedRuns(database, stored, { simulated, alike: ['kind'], most: MOST_RUNS });
  const changes = runs.flatMap(({ runId, serial, outcome, measurements, whole }): Impact['changes'] => {
    const { outcome: now, reason } = verdictUnder(edited, measurements);
    if (now === outcome) return [];
    const would = now === 'fail' ? 'fail' : whole && now === 'pass' ? 'pass' : 'unknown';
    return [{ runId, serial, outcome, would, reason: reason && inEnglish(reason) }];
  });
  const wouldFail = changes.filter(({ would }) => would === 'fail').length;
  return {
    simulated,
    runs: runs.length,
    wouldFail,
    wouldNotFail: changes.length - wouldFail,
    changes: changes.slice(0, MOST_LISTED),
  };
}
