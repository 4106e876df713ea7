import Link from 'next/link';
import type { ReactNode } from 'react';
import type { Disposition } from '@/lib/records/dispositions/disposition';
import { unitHref } from '../runs/runs-table';
import { SimulatedBadge, StateBadge } from '../ui/badges';
import { Table } from '../ui/layout';
import { Time } from '../ui/time';

export function DispositionsTable({ entries }: { entries: Disposition[] }): ReactNode {
  const rows = entries.map(({ scope, subject, simulated, state, reason, decidedBy, decidedAt, toleranceMg }) => [
    <span key="subject">
      <Link href={unitHref({ [scope === 'lot' ? 'lot' : 'serial']: subject, simulated })} prefetch={false}>
        {scope === 'lot' ? `Lot ${subject}` : subject}
      </Link>{' '}
      <SimulatedBadge simulated={simulated} />
    </span>,
    <StateBadge key="state" state={state} />,
    `${reason}${toleranceMg === null ? '' : ` (within ${toleranceMg} mg)`}`,
    decidedBy,
    <Time key="time" at={decidedAt} />,
  ]);
  return <Table label="Dispositions" headings={['Of', 'Decision', 'Reason', 'By', 'When']} rows={rows} />;
}
