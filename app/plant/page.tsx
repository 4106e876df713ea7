import Link from 'next/link';
import { SimulatedBadge, WordBadge } from '@/components/ui/badges';
import { Card, Empty, Table } from '@/components/ui/layout';
import { page } from '@/components/ui/page';
import { Refresher } from '@/components/ui/refresher';
import { Time } from '@/components/ui/time';
import { listStations } from '@/lib/records/stations/list';
import { REPORT_EVERY_MS } from '@/lib/records/stations/report';

export const metadata = { title: 'Plant' };

const LOOKS = { running: 'pass', stopped: '', silent: 'fail' };

export default page('read', async ({ database, caller }) => {
  const stations = await listStations(database, caller);
  return (
    <>
      <h1>The plant</h1>
      <p className="muted">
        As of <Time at={new Date().toISOString()} />
      </p>
      <Refresher everyMs={REPORT_EVERY_MS} />
      {stations.length === 0 && (
        <Empty title="No station has reported">
          <p>Every station with a rig that uses this database appears here.</p>
        </Empty>
      )}
      {stations.map(({ name, state, simulated, softwareVersion, seenAt, recent, sockets }) => (
        <Card
          key={name}
          title={
            <>
              <Link href={`/line?station=${name}`} prefetch={false}>
                {name}
              </Link>{' '}
              <span className={`badge ${LOOKS[state]}`}>{state}</span> <SimulatedBadge simulated={simulated} />
            </>
          }
          about={
            <>
              Last 8 hours: {recent.pass} passed, {recent.fail} failed, {recent.error} in error · version{' '}
              {softwareVersion} · last heard <Time at={seenAt} />
            </>
          }
        >
          {state !== 'stopped' && (
            <Table
              label={`Sockets of ${name}`}
              headings={['Socket', 'State', 'Unit', 'Recipe', 'Lot', 'Operator', 'Notice']}
              rows={sockets.map(({ socket, serial, runId, recipe, lot, operator, notice, ...one }) => [
                socket,
                <WordBadge key="state" word={one.state} />,
                runId && (
                  <Link href={`/runs/${runId}`} prefetch={false}>
                    {serial}
                  </Link>
                ),
                ...[recipe, lot || null, operator || null, notice],
              ])}
            />
          )}
        </Card>
      ))}
    </>
  );
});
