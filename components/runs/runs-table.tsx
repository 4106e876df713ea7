import Link from 'next/link';
import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import type { RunSummary } from '@/lib/records/run';
import { causeTitle, MEMORY_TITLES } from '@/lib/records/titles';
import { OutcomeBadge, SimulatedBadge, SinceBadges } from '../ui/badges';
import { Table } from '../ui/layout';
import { Time } from '../ui/time';
import { hrefWith } from './filter-form';

/** The page of a unit, or with no serial, of a lot. */
export const unitHref = ({
  serial,
  lot,
  simulated,
}: {
  serial?: string;
  lot?: string | null;
  simulated: boolean;
}): string =>
  hrefWith('/units', { source: simulated ? 'simulated' : 'real' }, serial ? { serial } : { lot: lot ?? '' });

export function RunsTable({ runs }: { runs: RunSummary[] }): ReactNode {
  const voice = useVoice();
  const { say } = voice;
  return (
    <Table
      label={say('quality.runs')}
      headings={[
        say('record.serial'),
        say('runs.started'),
        say('record.outcome'),
        say('quality.cause'),
        say('runs.memory'),
        say('record.recipe'),
        say('record.lot'),
        say('record.station'),
      ]}
      rows={runs.map((run) => [
        <Link key="serial" href={`/runs/${run.runId}`} prefetch={false}>
          {run.serial}
        </Link>,
        <Time key="time" at={run.startedAt} />,
        <span key="outcome">
          <OutcomeBadge run={run} /> {run.golden && <span className="badge">{say('runs.golden')}</span>}{' '}
          <SinceBadges run={run} /> <SimulatedBadge simulated={run.simulated} />
        </span>,
        run.cause && causeTitle(run.outcome, run.cause, voice),
        say(MEMORY_TITLES[run.memory]),
        `${run.recipe} v${run.recipeVersion}`,
        run.lot,
        run.station,
      ])}
    />
  );
}
