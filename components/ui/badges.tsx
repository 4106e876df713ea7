import type { ReactNode } from 'react';
import type { RunSummary } from '@/lib/records/run';

const SYMBOLS: Record<string, string> = { pass: '✓ ', fail: '✕ ', error: '⚠ ', unsettled: '⚠ ' };

export const WordBadge = ({ word }: { word: string }): ReactNode => (
  <span className={`badge ${word === 'unsettled' ? 'error' : word}`}>{(SYMBOLS[word] ?? '') + word}</span>
);

export const OutcomeBadge = ({ run }: { run: Pick<RunSummary, 'outcome' | 'status'> }): ReactNode => (
  <WordBadge word={run.outcome ?? run.status} />
);

export const SimulatedBadge = ({ simulated }: { simulated: boolean }): ReactNode =>
  simulated && <span className="badge simulated">simulated</span>;
