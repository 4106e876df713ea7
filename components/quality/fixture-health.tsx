import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import { best } from '@/lib/calibration/maths/statistics';
import { capitalise } from '@/lib/core/voice';
import type { FixtureHealth } from '@/lib/quality/fixtures/health';
import { RECENT_UNITS } from '@/lib/quality/fixtures/pose-drift';
import { posePhrase, poseTitle } from '@/lib/records/titles';
import { Table } from '../ui/layout';
import { Link } from '../ui/link';
import { fixtureHref } from '../ui/links';
import { Alert } from '../ui/problem';

export function FixtureAlarms({ fixtures }: { fixtures: FixtureHealth[] }): ReactNode {
  const { say } = useVoice();
  return fixtures.map(
    ({ fixture, simulated, recipe, drift, resurveyed }) =>
      drift?.drifted &&
      !resurveyed && (
        <Alert key={`${fixture} ${recipe}`}>
          <strong>{capitalise(say('quality.moved', { pose: posePhrase(drift.drifted), fixture }))}</strong>{' '}
          {say('quality.residualsHaveShifted', { n: RECENT_UNITS })}{' '}
          <Link href={fixtureHref(fixture, simulated)}>{say('fixture.seeUnits')}</Link>
        </Alert>
      ),
  );
}

export function FixtureHealthTable({ fixtures }: { fixtures: FixtureHealth[] }): ReactNode {
  const { say, figure } = useVoice();
  const rows = fixtures.map(({ fixture, simulated, recipe, version, drift, resurveyed }) => {
    const worst = drift && best(drift.poses, ({ shiftMg, alarmMg }) => shiftMg / alarmMg);
    const state = resurveyed
      ? say('quality.surveyedSince')
      : !drift
        ? say('quality.needsUnits', { n: 2 * RECENT_UNITS })
        : drift.drifted
          ? say('quality.needsSurvey')
          : say('quality.steady');
    return [
      <span key="name" className="name">
        <Link href={fixtureHref(fixture, simulated)}>{fixture}</Link> <small className="muted">{recipe}</small>
      </span>,
      version ?? say('recipes.none'),
      <span key="state" className={!resurveyed && drift?.drifted ? 'badge error' : 'badge'}>
        {state}
      </span>,
      worst && poseTitle(worst.label, say),
      worst && figure(worst.shiftMg),
      worst && figure(worst.alarmMg),
    ];
  });
  return (
    <Table
      label={say('quality.fixtureHealth')}
      headings={[
        say('record.fixture'),
        say('quality.survey'),
        say('quality.state'),
        say('quality.mostMoved'),
        `#${say('quality.mg')}`,
        `#${say('quality.alarmMg')}`,
      ]}
      rows={rows}
    />
  );
}
