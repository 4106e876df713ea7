'use client';

import { useSearchParams } from 'next/navigation';
import { useState, type ReactNode } from 'react';
import { useVoice } from '#voice';
import type { Query } from '@/lib/http/request';
import type { RunSummary } from '@/lib/records/run';
import { BulkDialog } from '../quality/bulk-dialog';
import { hrefWith } from '../ui/links';
import { ExportLinks } from './export-links';
import { RunsTable } from './runs-table';

interface Props {
  runs: RunSummary[];
  filter: Query;
  sort: string;
  /** How many runs the filter has, in words. */
  count: string;
  /** And how many units those are of, unless there are too many to count. */
  units: string | null;
  mayDecide: boolean;
  mayExport: boolean;
}

/** A page of runs. Its ticks are for that page alone, so another filter, order or page starts with none. */
export function RunList(props: Props): ReactNode {
  return <PageOfRuns key={useSearchParams().toString()} {...props} />;
}

/** What can be done is done to the ticked units, or with none ticked, to the whole filter. */
function PageOfRuns({ runs, filter, sort, count, units, mayDecide, mayExport }: Props): ReactNode {
  const { say } = useVoice();
  const [picked, setTicked] = useState<string[]>([]);
  // New runs may have pushed a ticked row off the page.
  const ticked = picked.filter((serial) => runs.some((run) => run.serial === serial));
  const chosen = ticked.length > 0 ? { ...filter, serial: ticked.join() } : filter;
  const tick = ({ serial }: RunSummary): ReactNode => (
    <input
      type="checkbox"
      aria-label={say('bulk.select', { serial })}
      checked={ticked.includes(serial)}
      onChange={({ target }) =>
        setTicked(target.checked ? [...ticked, serial] : ticked.filter((one) => one !== serial))
      }
    />
  );
  return (
    <>
      <div className="row actions">
        <strong>{ticked.length > 0 ? say('bulk.selected', { n: ticked.length }) : count}</strong>
        {ticked.length === 0 && <span className="muted">{units}</span>}
        {mayDecide &&
          (['hold', 'released'] as const).map((state) => (
            <BulkDialog key={state} filter={chosen} state={state} onDecided={() => setTicked([])} />
          ))}
        {mayExport && <ExportLinks query={chosen} formats={['csv', 'xlsx', 'json', 'openhtf', 'samples']} />}
      </div>
      <RunsTable
        runs={runs}
        sorting={{ by: sort, hrefOf: (next) => hrefWith('/runs', filter, { sort: next }) }}
        tick={mayDecide || mayExport ? tick : undefined}
      />
    </>
  );
}
