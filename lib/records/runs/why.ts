import { phrase, sentences, type Phrase } from '../../core/phrase';
import type { RunRecord } from '../run';
import { isKind } from '../steps/step';
import { describeMeasurement } from '../titles';
import { overtakenBy } from './standing';

export interface Why {
  /** Why the run did not pass. Null if it did, or if only its English `message` was stored. */
  ended: Phrase | null;
  /** What has happened to the unit since. */
  since: Phrase | null;
}

/** What a run's page says first, with nothing said twice. */
export function whyOf(run: RunRecord): Why {
  const missed = run.measurements.find(({ name }) => run.outcome === 'fail' && name === run.cause);
  const last = run.steps.findLast(({ kind }) => kind !== 'clock');
  const { gate, moment } = run.message && isKind(last, 'gate') ? last.values : { gate: null, moment: null };
  const reason = missed ? describeMeasurement(missed) : run.messagePhrase;
  // That refusal names the hold or the scrap itself, and the page's headline says how the unit stands now.
  const since = overtakenBy(gate === 'disposition' ? { ...run, disposition: null } : run).map((key) => phrase(key));
  return {
    ended: reason && moment ? phrase('runs.refusedBecause', { moment, reason }) : reason,
    since: since.length > 0 ? sentences(...since) : null,
  };
}
