import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import { FORMAT_TITLES, type FormatName } from '@/lib/exports/names';
import type { Query } from '@/lib/http/request';
import type { FullRun, RunSummary } from '@/lib/records/run';
import { hrefWith } from '../ui/links';

export function ExportLinks({ query, formats }: { query: Query; formats: FormatName[] }): ReactNode {
  const { say, word } = useVoice();
  return (
    <span className="row">
      <span className="muted">{say('runs.export')}</span>
      {formats.map((format) => (
        <a key={format} href={hrefWith('/api/v1/exports', query, { format })}>
          {word(FORMAT_TITLES[format])}
        </a>
      ))}
      {formats.includes('csv') && (
        <a href={hrefWith('/api/v1/exports', query, { format: 'csv', compact: 'true' })}>{say('runs.compactCsv')}</a>
      )}
    </span>
  );
}

/** The formats that have something to say of these runs. */
export function formatsFor(runs: (RunSummary & Partial<Pick<FullRun, 'captures' | 'curve'>>)[]): FormatName[] {
  const judged = runs.some(({ outcome }) => outcome === 'pass' || outcome === 'fail');
  const passed = runs.filter(({ outcome, golden }) => outcome === 'pass' && !golden);
  return [
    ...(judged ? (['pdf'] as const) : []),
    'csv',
    'xlsx',
    'json',
    'openhtf',
    ...(runs.every(({ captures }) => captures?.length === 0) ? [] : (['samples'] as const)),
    ...(passed.length > 0 ? (['c'] as const) : []),
    ...(passed.some(({ memory, curve }) => memory !== 'untouched' || curve === null) ? (['block'] as const) : []),
  ];
}
