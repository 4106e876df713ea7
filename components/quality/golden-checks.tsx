import type { ReactNode } from 'react';
import { may, type Caller } from '@/lib/access/roles';
import type { Database } from '@/lib/records/database';
import { findGoldenRule, goldenObstacle } from '@/lib/records/golden/find';
import type { StationState } from '@/lib/records/stations/state';
import { Card } from '../ui/layout';
import { Alert } from '../ui/problem';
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
  const everyHours = await findGoldenRule(database, name, simulated);
  const obstacles = await Promise.all(
    sockets.map(({ socket, recipe }) => goldenObstacle(database, { station: name, socket, simulated, recipe })),
  );
  return (
    <Card
      title={`Checks at station ${name}`}
      about={
        everyHours === null
          ? 'No rule: this station runs whether or not it has been checked.'
          : `Each socket must pass a golden check every ${everyHours} h under each recipe that it runs, or it stops.`
      }
    >
      {sockets.map(({ socket }, i) => (
        <Alert key={socket}>{obstacles[i] && `Socket ${socket} is stopped. ${obstacles[i]}`}</Alert>
      ))}
      {may(caller, 'decide') && <GoldenRuleForm station={name} simulated={simulated} everyHours={everyHours} />}
    </Card>
  );
}
