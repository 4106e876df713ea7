import { phrase } from '../../core/phrase';
import { SpokenError } from '../../core/spoken';
import type { Transaction } from '../database';
import type { Decision } from './disposition';

const MOST_REASONS = 3;

/**
 * What the holds that were placed in one step share, as SQL on `dispositions`. A bulk hold from before the column `batch` is
 * known by its time, which all rows of a transaction have in common, with its author and its reason.
 */
export const STEP_SQL = `coalesce(batch::text,
  CASE WHEN supersedes THEN md5(concat_ws(' ', decided_at, scope, decided_by, reason)) ELSE id::text END)`;

export interface NamedHold {
  id: number;
  reason: string;
  step: string;
}

/**
 * The holds that a release names, oldest first. A unit's release may name its own and any lot's, and a lot's only its own.
 * One that has been released already is let through, since two people may release it at once.
 */
export async function findNamedHolds(
  transaction: Transaction,
  ids: number[],
  simulated: boolean,
  about?: Pick<Decision, 'scope' | 'subject'>,
): Promise<NamedHold[]> {
  const holds = await transaction.$queryRawUnsafe<NamedHold[]>(
    `SELECT id, reason, ${STEP_SQL} AS step FROM dispositions
     WHERE id = ANY ($1::integer[]) AND state = 'hold' AND simulated = $2
       AND CASE WHEN scope = $3 THEN name_key(subject) = name_key($4) ELSE $3 IS DISTINCT FROM 'lot' END
     ORDER BY id`,
    ids,
    simulated,
    about?.scope ?? null,
    about?.subject ?? null,
  );
  const found = new Set(holds.map(({ id }) => id));
  const stray = ids.find((id) => !found.has(id));
  if (stray !== undefined) throw new SpokenError('bad-input', phrase('holds.notAHoldHere', { id: String(stray) }));
  return holds;
}

/** For the audit log: which holds a release named. */
export function reasonsOf(holds: NamedHold[] | undefined): string {
  if (!holds) return '';
  const reasons = [...new Set(holds.map(({ reason }) => `"${reason}"`))];
  const more = reasons.length > MOST_REASONS ? ` and ${reasons.length - MOST_REASONS} more` : '';
  return `, from ${reasons.length === 0 ? 'no hold' : `the hold for ${reasons.slice(0, MOST_REASONS).join(', ')}${more}`}`;
}
