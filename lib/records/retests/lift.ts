import { z } from 'zod';
import { audit } from '../../access/audit';
import { requireReach } from '../../access/confine';
import type { Actor } from '../../access/roles';
import { phrase } from '../../language/phrase';
import { SpokenError } from '../../language/spoken';
import { reasonSchema, textSchema } from '../../names';
import { commit, takeTurn, type Database } from '../database';
import { serialMeant } from '../runs/find';
import { counted } from '../titles';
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
