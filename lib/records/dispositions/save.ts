import { audit } from '../../access/audit';
import { requireReach } from '../../access/confine';
import type { Actor } from '../../access/roles';
import { PlumblineError } from '../../errors';
import { parseSerial } from '../../recipes/serial';
import { commit, type Database } from '../database';
import { STATE_TITLES, type Decision, type Disposition } from './disposition';
import { toDisposition } from './find';

/** `decidedAt` is only shown, and is the database's time unless a simulation gives its own. */
export function saveDisposition(
  database: Database,
  actor: Actor,
  decision: Decision,
  decidedAt?: Date,
): Promise<Disposition> {
  const { scope, subject, simulated, state, reason } = decision;
  requireReach(actor, simulated);
  if (scope === 'unit') parseSerial(subject);
  return commit(database, async (transaction) => {
    // A run in progress has already been let in, and would go on to write the unit.
    const running =
      scope === 'unit' && (await transaction.run.count({ where: { serial: subject, simulated, status: 'active' } }));
    if (running && state === 'golden')
      throw new PlumblineError('conflict', `${subject} is being calibrated. Wait for the end of its run.`);
    const detail = `${STATE_TITLES[state]} (${scope}): ${reason}`;
    await audit(transaction, { actor: actor.name, action: 'disposition', subject, simulated, detail });
    const { _max: latest } = await transaction.run.aggregate({ _max: { ordinal: true } });
    const data = { ...decision, decidedBy: actor.name, decidedAt, afterOrdinal: latest.ordinal ?? 0 };
    return toDisposition(await transaction.disposition.create({ data }));
  });
}
