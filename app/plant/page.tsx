import { WordBadge } from '@/components/ui/badges';
import { Card, Empty, Recorded, Table } from '@/components/ui/layout';
import { Link } from '@/components/ui/link';
import { page } from '@/components/ui/page';
import { Refresher } from '@/components/ui/refresher';
import { SimulatedBadge } from '@/components/ui/simulated';
import { Time } from '@/components/ui/time';
import { titled } from '@/components/ui/visitor';
import { listStations } from '@/lib/records/stations/list';
import { REPORT_EVERY_MS } from '@/lib/records/stations/report';

export const generateMetadata = titled('quality.plant');

const LOOKS = { running: 'pass', stopped: '', silent: 'fail' };

export default page('read', async ({ voice, database, caller }) => {
  const { say, word } = voice;
  const stations = await listStations(database, caller);
  return (
    <>
      <h1>{say('quality.plantHeading')}</h1>
      <p className="muted">
        {say('quality.asOf')} <Time at={new Date().toISOString()} />
      </p>
      <Refresher everyMs={REPORT_EVERY_MS} />
      {stations.length === 0 && (
        <Empty title={say('quality.noStationReported')}>
          <p>{say('quality.everyStationRig')}</p>
        </Empty>
      )}
      {stations.map(({ name, state, simulated, softwareVersion, seenAt, recent, sockets }) => (
        <Card
          key={name}
          title={
            <>
              <Link href={`/line?station=${name}`}>{name}</Link>{' '}
              <span className={`badge ${LOOKS[state]}`}>{word(state)}</span> <SimulatedBadge simulated={simulated} />
            </>
          }
          about={
            <>
              {say('quality.lastHoursPassed', {
                pass: recent.pass,
                fail: recent.fail,
                error: recent.error,
                softwareVersion,
              })}{' '}
              <Time at={seenAt} />
            </>
          }
        >
          {state !== 'stopped' && (
            <Table
              label={say('quality.sockets', { name })}
              headings={[
                say('record.socket'),
                say('quality.state'),
                say('quality.unit'),
                say('record.recipe'),
                say('record.lot'),
                say('record.operator'),
                say('quality.notice'),
              ]}
              rows={sockets.map(({ socket, serial, runId, recipe, lot, operator, notice, ...one }) => [
                socket,
                <WordBadge key="state" word={one.state} />,
                runId && <Link href={`/runs/${runId}`}>{serial}</Link>,
                ...[recipe, lot || null, operator || null, notice && <Recorded key="notice" text={notice} />],
              ])}
            />
          )}
        </Card>
      ))}
    </>
  );
});
