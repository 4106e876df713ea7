import { z } from 'zod';
import { nameSchema } from '../../core/names';
import { phrase } from '../../core/phrase';
import { SpokenError } from '../../core/spoken';
import { requireReach } from '../../roles/confine';
import type { Actor } from '../../roles/roles';
import { audit } from '../audit';
import { commit, takeTurn, type Database } from '../database';
import { findGoldenRule } from './find';

export const goldenRuleSchema = z.strictObject({
  station: nameSchema,
  simulated: z.boolean().default(false),
  /** Null lifts the rule. */
  everyHours: z.number().positive().max(8760).nullable(),
});
export type GoldenRule = z.infer<typeof goldenRuleSchema>;

/** A rule binds a station's simulated runs, or its real ones, and never both. If `was` is given, the rule must still be that. */
export async function saveGoldenRule(
  database: Database,
  actor: Actor,
  rule: GoldenRule,
  was?: number | null,
): Promise<GoldenRule> {
  const { station, simulated, everyHours } = rule;
  requireReach(actor, simulated);
  await commit(database, async (transaction) => {
    await takeTurn(transaction, 'golden rules');
    const hours = await findGoldenRule({ prisma: transaction }, station, simulated);
    if (was !== undefined && was !== hours)
      throw new SpokenError(
        'conflict',
        hours === null ? phrase('golden.ruleLiftedMeanwhile') : phrase('golden.ruleChangedMeanwhile', { hours }),
      );
    await transaction.goldenRule.create({ data: { ...rule, decidedBy: actor.name } });
    const detail = everyHours === null ? 'No rule' : `A golden check every ${everyHours} h`;
    await audit(transaction, { actor: actor.name, action: 'golden-rule', subject: station, simulated, detail });
  });
  return rule;
}
