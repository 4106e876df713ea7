import { z } from 'zod';
import { reasonSchema, textSchema } from '../../core/names';
import { phrase } from '../../core/phrase';
import { SpokenError } from '../../core/spoken';
import { counted } from '../../core/voice';
import { requireReach } from '../../roles/confine';
import type { Actor } from '../../roles/roles';
import { audit } from '../audit';
import { commit, takeTurn, type Database } from '../database';
import { serialMeant } from '../runs/find';
import { findRetests, type Retests } from './find';

export const liftSchema = z.strictObject({
  serial: textSchema(64).min(1, 'must be given'),
  simulated: z.boolean().default(false),
  reason: reasonSchema,
});

/** Gives a serial its recipe's full number of tries again. */
export function liftRetestCap(database: Database, actor: Actor, lift: z.infer<typeof liftSchema>): Promise<Retests> {
  const { simulated, reason } = lift;
  requireReach(actor, simulated);
  return commit(database, async (transaction) => {
    const serial = await serialMeant(transaction, lift.serial, simulated);
    await takeTurn(transaction, `serial ${serial}`);
    const before = await findRetests(transaction, serial, simulated);
    if (before.counted === 0) throw new SpokenError('conflict', phrase('decision.noFailureCounts', { serial }));
    const { failures } = before;
    await transaction.retestLift.create({ data: { ...lift, serial, failures, decidedBy: actor.name } });
    const detail = `Cap lifted after ${counted(failures, 'failed run')}: ${reason}`;
    await audit(transaction, { actor: actor.name, action: 'retest', subject: serial, simulated, detail });
    return { failures, counted: 0 };
  });
}
