import type { ReactNode } from 'react';
import type { Database } from '@/lib/records/database';
import { findGoldenRule, goldenObstacle } from '@/lib/records/golden/find';
import type { StationState } from '@/lib/records/stations/state';
import { may, type Caller } from '@/lib/roles/roles';
import { Card } from '../ui/layout';
import { Alert } from '../ui/problem';
import { currentVoice } from '../ui/visitor';
import { GoldenRuleForm } from './golden-rule-form';

interface Props {
  database: Database;
  caller: Caller;
  station: StationState;
}

/** One station's rule, and the sockets that it is stopping. */
export async function GoldenChecks({
  database,
  caller,
  station: { name, simulated, sockets },
}: Props): Promise<ReactNode> {
  const { say } = await currentVoice();
  const everyHours = await findGoldenRule(database, name, simulated);
  const obstacles = await Promise.all(
    sockets.map(({ socket, recipe }) => goldenObstacle(database, { station: name, socket, simulated, recipe })),
  );
  return (
    <Card
      title={say('quality.checksStation', { name })}
      about={everyHours === null ? say('quality.noRuleStation') : say('quality.eachSocketMust', { everyHours })}
    >
      {sockets.map(({ socket }, i) => (
        <Alert key={socket}>{obstacles[i] && say('quality.socketStopped', { socket, obstacles: obstacles[i] })}</Alert>
      ))}
      {may(caller, 'decide') && <GoldenRuleForm station={name} simulated={simulated} everyHours={everyHours} />}
    </Card>
  );
}
