import type { ReactNode } from 'react';
import { STATE_TITLES, type Disposition } from '@/lib/records/dispositions/disposition';
import type { RunSummary } from '@/lib/records/run';

const SYMBOLS: Record<string, string> = { pass: '✓ ', fail: '✕ ', error: '⚠ ', unsettled: '⚠ ' };

export const WordBadge = ({ word }: { word: string }): ReactNode => (
  <span className={`badge ${word === 'unsettled' ? 'error' : word}`}>{(SYMBOLS[word] ?? '') + word}</span>
);

export const OutcomeBadge = ({ run }: { run: Pick<RunSummary, 'outcome' | 'status'> }): ReactNode => (
  <WordBadge word={run.outcome ?? run.status} />
);

const STATE_LOOKS = { hold: 'error', released: 'pass', scrapped: 'fail', golden: '' };

export const StateBadge = ({ state }: Pick<Disposition, 'state'>): ReactNode => (
  <span className={`badge ${STATE_LOOKS[state]}`}>{STATE_TITLES[state]}</span>
);

/** What has happened to a run's unit since. */
export const SinceBadges = ({
  run,
}: {
  run: Pick<RunSummary, 'disposition' | 'laterOutcome' | 'golden'>;
}): ReactNode => (
  <>
    {run.disposition && !(run.golden && run.disposition === 'golden') && <StateBadge state={run.disposition} />}{' '}
    {run.laterOutcome && (
      <span className={`badge ${run.laterOutcome === 'pass' ? '' : 'fail'}`}>later: {run.laterOutcome}</span>
    )}
  </>
);

export const SimulatedBadge = ({ simulated }: { simulated: boolean }): ReactNode =>
  simulated && <span className="badge simulated">simulated</span>;
