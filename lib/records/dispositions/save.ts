import { phrase } from '../../core/phrase';
import { SpokenError } from '../../core/spoken';
import { parseSerial } from '../../recipes/serial';
import { requireReach } from '../../roles/confine';
import type { Actor } from '../../roles/roles';
import { audit } from '../audit';
import { commit, takeTurn, type Database, type Transaction } from '../database';
import { serialMeant } from '../runs/find';
import { STATE_TITLES, stopsUnit, type Decision, type Disposition } from './disposition';
import { findInForce, toDisposition } from './find';
import { findNamedHolds, reasonsOf } from './named';

/** Decisions are ordered by their ids. Taken in turn, none can end an earlier one that was not yet committed. */
export const takeTurnToDecide = (transaction: Transaction): Promise<void> => takeTurn(transaction, 'decision');

async function requireAllShown(prisma: Transaction, { scope, subject, simulated, shown }: Decision): Promise<void> {
  if (!shown) return;
  const [serial, lot] = scope === 'unit' ? [subject] : [undefined, subject];
  const inForce = await findInForce({ prisma }, serial, simulated, lot);
  const unseen = inForce.find((one) => stopsUnit(one) && !shown.includes(one.id));
  if (unseen)
    throw new SpokenError(
      'conflict',
      phrase('holds.decidedMeanwhile', { why: `${unseen.decidedBy}: ${unseen.reason}` }),
    );
}

/** `decidedAt` is only shown, and is the database's time unless a simulation gives its own. */
export function saveDisposition(
  database: Database,
  actor: Actor,
  typed: Decision,
  decidedAt?: Date,
): Promise<Disposition> {
  const { scope, simulated, state, reason, toleranceMg, holds } = typed;
  requireReach(actor, simulated);
  return commit(database, async (transaction) => {
    await takeTurnToDecide(transaction);
    const subject =
      scope === 'unit' ? parseSerial(await serialMeant(transaction, typed.subject, simulated)) : typed.subject;
    // A run in progress has already been let in, and would go on to write the unit.
    const running =
      scope === 'unit' && (await transaction.run.count({ where: { serial: subject, simulated, status: 'active' } }));
    if (running && state === 'golden')
      throw new SpokenError('conflict', phrase('decision.unitIsRunning', { serial: subject }));
    await requireAllShown(transaction, { ...typed, subject });
    const named = holds && (await findNamedHolds(transaction, holds, simulated, { scope, subject }));
    const detail = `${STATE_TITLES[state]} (${scope}${reasonsOf(named)}): ${reason}`;
    await audit(transaction, { actor: actor.name, action: 'disposition', subject, simulated, detail });
    const { _max: latest } = await transaction.run.aggregate({ _max: { ordinal: true } });
    const data = {
      scope,
      subject,
      simulated,
      state,
      reason,
      toleranceMg,
      holds: named?.map(({ id }) => id),
      supersedes: state === 'golden' || (state === 'released' && !holds),
      decidedBy: actor.name,
      decidedAt,
      afterOrdinal: latest.ordinal ?? 0,
    };
    return toDisposition(await transaction.disposition.create({ data }));
  });
}
