'use client';

import { useRouter } from 'next/navigation';
import type { ReactNode } from 'react';
import { LEARNING_UNITS } from '@/lib/calibration/fixtures/learn';
import { counted } from '@/lib/core/voice';
import type { PilotLot } from '@/lib/products/pilot-lot';
import { LEAST_PILOT_UNITS } from '@/lib/recipes/proof';
import { causeTitle } from '@/lib/records/titles';
import type { SocketView } from '@/lib/station/socket/view';
import { LearnFixture } from '../fixtures/learn-fixture';
import { WithdrawSurvey } from '../fixtures/withdraw-survey';
import { callApi, useAction } from '../ui/api';
import { Card, Facts, Table } from '../ui/layout';
import { Link } from '../ui/link';
import { Alert } from '../ui/problem';

interface Props {
  name: string;
  lot: PilotLot;
  socket: SocketView | null;
  hasHands: boolean;
  /** The plan left the limit on the worst error wider than the need, until the fixture's angles are known. */
  awaitsSurvey: boolean;
}

function Troubles({ troubles }: Pick<PilotLot, 'troubles'>): ReactNode {
  const rows = troubles.map(({ outcome, cause, units, runId, message }) => [
    `${outcome === 'fail' ? 'Failed' : 'Error'}: ${causeTitle(outcome, cause)}`,
    units,
    <Link key="run" href={`/runs/${runId}`}>
      {message ?? 'Its record'}
    </Link>,
  ]);
  return (
    rows.length > 0 && (
      <Table label="Why units did not pass" headings={['Why units did not pass', '#Units', 'The latest']} rows={rows} />
    )
  );
}

/** What is left to do about the fixture's true angles. */
function PilotFixture({ name: recipe, lot: { units, simulated, fixture }, awaitsSurvey }: Props): ReactNode {
  if (!fixture) return null;
  const { name, learnable, survey } = fixture;
  const advice = awaitsSurvey
    ? ` Run ${LEAST_PILOT_UNITS} on it before you go on: only they can show that the need is met.`
    : ` With ${LEAST_PILOT_UNITS}, the next step can propose tighter limits.`;
  if (survey)
    return (
      <Card
        title={`Runs now use survey ${survey.version} of ${name}`}
        about={`${counted(survey.units, 'unit')} of the pilot ran on it.${survey.units < LEAST_PILOT_UNITS ? advice : ''}`}
      >
        {survey.learned && <WithdrawSurvey name={name} simulated={simulated} version={survey.version} />}
      </Card>
    );
  if (learnable)
    return units >= LEARNING_UNITS && <LearnFixture use={{ fixture: name, recipe, simulated }} atOnce={false} />;
  return (
    <Card
      title={`Survey ${name}`}
      about="These poses are too few for the fixture to be learned from units, so it is taken as drawn until it is surveyed."
    >
      <p>
        Choose {recipe} at the station, and start the survey on <Link href="/fixtures">Fixtures</Link>.
      </p>
    </Card>
  );
}

export function Pilot(props: Props): ReactNode {
  const { name, lot, socket, hasHands } = props;
  const router = useRouter();
  const { busy, problem, run } = useAction();
  const choose = ({ socket: at }: SocketView): void =>
    run(() => callApi('PUT', `/sockets/${at}/setup`, { recipe: name }).then(() => router.push('/')));
  // Units that ran before a refusal are in the records too.
  const simulate = (at: SocketView): void =>
    run(() => callApi('POST', `/products/${name}/simulate`, { fixture: at.fixture }).finally(() => router.refresh()));
  return (
    <>
      <Card
        title="Run a pilot lot"
        about={`Run 50 units if you can, and ${LEAST_PILOT_UNITS} at least, from as many lots as you have. They are written and not locked, so they can be run again later.`}
      >
        <Facts
          large
          facts={[
            [lot.simulated ? 'Simulated units' : 'Units', lot.units],
            ['Passed', lot.passed],
          ]}
        />
        <Troubles troubles={lot.troubles} />
        <p className="row">
          {socket && hasHands && (
            <button type="button" disabled={busy} onClick={() => simulate(socket)}>
              {busy ? 'Running…' : 'Simulate 50 units'}
            </button>
          )}
          {socket && (
            <button type="button" disabled={busy} onClick={() => choose(socket)}>
              Run {name} at the station
            </button>
          )}
          <Link href={`/line?recipe=${name}`}>See them on Line</Link>
        </p>
        <Alert>{problem}</Alert>
      </Card>
      <PilotFixture {...props} />
    </>
  );
}
