import Link from 'next/link';
import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import type { Disposition } from '@/lib/records/dispositions/disposition';
import { StateBadge } from '../ui/badges';
import { Table } from '../ui/layout';
import { unitHref } from '../ui/links';
import { SimulatedBadge } from '../ui/simulated';
import { Time } from '../ui/time';

export function DispositionsTable({ entries }: { entries: Disposition[] }): ReactNode {
  const { say } = useVoice();
  const rows = entries.map(({ scope, subject, simulated, state, reason, decidedBy, decidedAt, toleranceMg }) => [
    <span key="subject">
      <Link href={unitHref({ [scope === 'lot' ? 'lot' : 'serial']: subject, simulated })} prefetch={false}>
        {scope === 'lot' ? say('quality.lot', { subject }) : subject}
      </Link>{' '}
      <SimulatedBadge simulated={simulated} />
    </span>,
    <StateBadge key="state" state={state} />,
    toleranceMg === null ? reason : say('quality.withinMg', { reason, toleranceMg }),
    decidedBy,
    <Time key="time" at={decidedAt} />,
  ]);
  return (
    <Table
      label={say('quality.dispositions')}
      headings={[
        say('runs.of'),
        say('quality.decision'),
        say('quality.reason'),
        say('quality.by'),
        say('quality.when'),
      ]}
      rows={rows}
    />
  );
}
