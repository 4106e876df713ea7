import Link from 'next/link';
import type { ReactNode } from 'react';
import { best } from '@/lib/calibration/maths/statistics';
import type { FixtureHealth } from '@/lib/quality/fixture-health';
import { RECENT_UNITS } from '@/lib/quality/pose-drift';
import { capitalise, figure, poseTitle } from '@/lib/records/titles';
import { Table } from '../ui/layout';
import { Alert } from '../ui/problem';

export function FixtureAlarms({ fixtures }: { fixtures: FixtureHealth[] }): ReactNode {
  return fixtures.map(
    ({ fixture, recipe, drift, resurveyed }) =>
      drift?.drifted &&
      !resurveyed && (
        <Alert key={`${fixture} ${recipe}`}>
          <strong>
            {capitalise(poseTitle(drift.drifted))} of {fixture} has moved.
          </strong>{' '}
          Its residuals have shifted across the last {RECENT_UNITS} units. Check that seat, then{' '}
          <Link href="/fixtures">survey the fixture</Link>.
        </Alert>
      ),
  );
}

export function FixtureHealthTable({ fixtures }: { fixtures: FixtureHealth[] }): ReactNode {
  const rows = fixtures.map(({ fixture, recipe, version, drift, resurveyed }) => {
    const worst = drift && best(drift.poses, ({ shiftMg, alarmMg }) => shiftMg / alarmMg);
    const state = resurveyed
      ? 'Surveyed since'
      : !drift
        ? `Needs ${2 * RECENT_UNITS} units`
        : drift.drifted
          ? 'Needs a survey'
          : 'Steady';
    return [
      <span key="name">
        {fixture} <small className="muted">{recipe}</small>
      </span>,
      version ?? 'none',
      <span key="state" className={state === 'Needs a survey' ? 'badge error' : 'badge'}>
        {state}
      </span>,
      worst && poseTitle(worst.label),
      worst && figure(worst.shiftMg),
      worst && figure(worst.alarmMg),
    ];
  });
  return (
    <Table
      label="Fixture health"
      headings={['Fixture', 'Survey', 'State', 'Most moved', '#By, mg', '#Alarm, mg']}
      rows={rows}
    />
  );
}
