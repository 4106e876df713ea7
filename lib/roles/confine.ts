import { phrase } from '../core/phrase';
import { SpokenError } from '../core/spoken';
import type { Actor } from './roles';

// A simulated account is one click away for anybody at the machine, so it is kept from everything real.

export function requireReach(actor: Actor, simulated: boolean): void {
  if (actor.simulated && !simulated) throw new SpokenError('forbidden', phrase('access.simulatedAccountSees'));
}

/** A filter of runs or decisions, narrowed to what the actor may see. */
export function confined<Filter extends { source?: 'real' | 'simulated' }>(actor: Actor, filter: Filter): Filter {
  requireReach(actor, filter.source !== 'real');
  return actor.simulated ? { ...filter, source: 'simulated' } : filter;
}

/** The same, as a condition on any table that has the column `simulated`. */
export const visibleTo = (actor: Actor | undefined): { simulated?: true } =>
  actor?.simulated ? { simulated: true } : {};
