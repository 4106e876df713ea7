import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import type { Key } from '@/lib/core/phrase';
import type { RunSummary } from '@/lib/records/run';
import { causeTitle, MEMORY_TITLES } from '@/lib/records/titles';
import { OutcomeBadge, SinceBadges } from '../ui/badges';
import { Table } from '../ui/layout';
import { Link } from '../ui/link';
import { SimulatedBadge } from '../ui/simulated';
import { Time } from '../ui/time';

const COLUMNS: [title: Key, sortedBy?: string][] = [
  ['record.serial', 'serial'],
  ['runs.started', 'started'],
  ['record.outcome', 'outcome'],
  ['record.cause', 'cause'],
  ['record.lot', 'lot'],
  ['record.station', 'station'],
  ['runs.memory'],
  ['record.recipe'],
];

interface Props {
  runs: RunSummary[];
  /** The order that they are in, and the link to another. */
  sorting?: { by: string; hrefOf(sort: string): string };
  /** Goes before a run's serial. */
  tick?(run: RunSummary): ReactNode;
}

export function RunsTable({ runs, sorting, tick }: Props): ReactNode {
  const voice = useVoice();
  const { say } = voice;
  const isMixed = runs.some(({ simulated }) => simulated !== runs[0].simulated);
  const heading = ([title, by]: (typeof COLUMNS)[number]): ReactNode =>
    sorting && by ? (
      <Link href={sorting.hrefOf(sorting.by === by ? `-${by}` : by)}>
        {say(title)}
        {sorting.by === by ? ' ↑' : sorting.by === `-${by}` && ' ↓'}
      </Link>
    ) : (
      say(title)
    );
  return (
    <Table
      label={say('quality.runs')}
      unbroken
      headings={COLUMNS.map(heading)}
      rows={runs.map((run) => [
        <>
          {tick?.(run)}
          <Link href={`/runs/${run.runId}`}>{run.serial}</Link>
        </>,
        <Time key="time" at={run.startedAt} />,
        <span key="outcome">
          <OutcomeBadge run={run} /> {run.golden && <span className="badge">{say('runs.golden')}</span>}{' '}
          <SinceBadges run={run} /> <SimulatedBadge simulated={isMixed && run.simulated} />
        </span>,
        run.cause && causeTitle(run.outcome, run.cause, voice),
        run.lot,
        run.station,
        say(MEMORY_TITLES[run.memory]),
        `${run.recipe} v${run.recipeVersion}`,
      ])}
    />
  );
}
