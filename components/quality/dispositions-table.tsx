import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import type { Disposition } from '@/lib/records/dispositions/disposition';
import { StateBadge } from '../ui/badges';
import { Table } from '../ui/layout';
import { Link } from '../ui/link';
import { unitHref } from '../ui/links';
import { SimulatedBadge } from '../ui/simulated';
import { Time } from '../ui/time';
import { joinReasons } from './reasons';

export function DispositionsTable({ entries }: { entries: Disposition[] }): ReactNode {
  const { say } = useVoice();
  const reasonOf = ({ reason, toleranceMg, holds }: Disposition): ReactNode => {
    if (toleranceMg !== null) return say('quality.withinMg', { reason, toleranceMg });
    const ended = holds ? entries.filter(({ id }) => holds.includes(id)) : [];
    if (ended.length === 0) return reason;
    return (
      <>
        {reason} <small className="muted">{say('holds.endedByRelease', { reasons: joinReasons(ended) })}</small>
      </>
    );
  };
  const rows = entries.map(({ scope, subject, simulated, state, decidedBy, decidedAt }, row) => [
    <span key="subject">
      <Link href={unitHref({ [scope === 'lot' ? 'lot' : 'serial']: subject, simulated })}>
        {scope === 'lot' ? say('quality.lot', { subject }) : subject}
      </Link>{' '}
      <SimulatedBadge simulated={simulated} />
    </span>,
    <StateBadge key="state" state={state} />,
    <span key="reason" className="reason">
      {reasonOf(entries[row])}
    </span>,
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
