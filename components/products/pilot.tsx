'use client';

import { useRouter } from 'next/navigation';
import type { ReactNode } from 'react';
import { LEARNING_UNITS } from '@/lib/calibration/fixtures/learn';
import { LEAST_PILOT_UNITS } from '@/lib/products/steps';
import type { AnyRecipe } from '@/lib/recipes/recipe';
import type { SocketView } from '@/lib/station/socket/view';
import { LearnFixture } from '../fixtures/learn-fixture';
import { callApi, useAction } from '../ui/api';
import { Card, Facts } from '../ui/layout';
import { Link } from '../ui/link';
import { Alert } from '../ui/problem';

export interface PilotLot {
  units: number;
  passed: number;
  simulated: boolean;
  /** Where the latest ran. */
  fixture: string | null;
}

interface Props {
  recipe: AnyRecipe;
  lot: PilotLot;
  socket: SocketView | null;
  hasHands: boolean;
}

export function Pilot({ recipe, lot: { units, passed, simulated, fixture }, socket, hasHands }: Props): ReactNode {
  const router = useRouter();
  const { busy, problem, run } = useAction();
  const { name } = recipe;
  const choose = ({ socket: at }: SocketView): void =>
    run(() => callApi('PUT', `/sockets/${at}/setup`, { recipe: name }).then(() => router.push('/')));
  const simulate = (at: SocketView): void =>
    run(() => callApi('POST', `/products/${name}/simulate`, { fixture: at.fixture }).then(() => router.refresh()));
  return (
    <>
      <Card
        title="Run a pilot lot"
        about={`Run 50 units if you can, and ${LEAST_PILOT_UNITS} at least, from as many lots as you have. They are written and not locked, so they can be run again later.`}
      >
        <Facts
          large
          facts={[
            [simulated ? 'Simulated units' : 'Units', units],
            ['Passed', passed],
          ]}
        />
        <p className="row">
          {socket && (
            <button type="button" disabled={busy} onClick={() => choose(socket)}>
              Run {name} at the station
            </button>
          )}
          {socket && hasHands && (
            <button type="button" disabled={busy} onClick={() => simulate(socket)}>
              {busy ? 'Running…' : 'Simulate 50 units'}
            </button>
          )}
          <Link href={`/line?recipe=${name}`}>See them on Line</Link>
        </p>
        <Alert>{problem}</Alert>
      </Card>
      {fixture && units >= LEARNING_UNITS && <LearnFixture use={{ fixture, recipe: name, simulated }} atOnce={false} />}
    </>
  );
}
