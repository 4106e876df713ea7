import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import { STATE_TITLES, type Disposition } from '@/lib/records/dispositions/disposition';
import type { RunSummary } from '@/lib/records/run';

export const SYMBOLS: Record<string, string> = { pass: '✓ ', fail: '✕ ', error: '⚠ ', unsettled: '⚠ ' };

export function WordBadge({ word: name }: { word: string }): ReactNode {
  const { word } = useVoice();
  return <span className={`badge ${name === 'unsettled' ? 'error' : name}`}>{(SYMBOLS[name] ?? '') + word(name)}</span>;
}

export const OutcomeBadge = ({ run }: { run: Pick<RunSummary, 'outcome' | 'status'> }): ReactNode => (
  <WordBadge word={run.outcome ?? run.status} />
);

const STATE_LOOKS = { hold: 'error', released: 'pass', scrapped: 'fail', golden: '' };

export function StateBadge({ state }: Pick<Disposition, 'state'>): ReactNode {
  const { word } = useVoice();
  return <span className={`badge ${STATE_LOOKS[state]}`}>{word(STATE_TITLES[state])}</span>;
}

/** What has happened to a run's unit since. */
export function SinceBadges({ run }: { run: Pick<RunSummary, 'disposition' | 'laterOutcome' | 'golden'> }): ReactNode {
  const { say, word } = useVoice();
  const { disposition, laterOutcome, golden } = run;
  return (
    <>
      {disposition && !(golden && disposition === 'golden') && <StateBadge state={disposition} />}{' '}
      {laterOutcome && (
        <span className={`badge ${laterOutcome === 'pass' ? '' : 'fail'}`}>
          {say('error.later', { outcome: word(laterOutcome) })}
        </span>
      )}
    </>
  );
}
