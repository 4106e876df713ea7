'use client';

import { useMemo, useState, type ReactNode } from 'react';
import { Scatter } from 'recharts';
import { MOULDED_FACES_DEG } from '@/lib/calibration/fixtures/alignment';
import { smallest } from '@/lib/calibration/maths/statistics';
import { capitalise, figure } from '@/lib/core/voice';
import { MG_PER_DEG, planFor, PLANNED_SETS, type Need } from '@/lib/recipes/plan';
import type { FixtureRecipe } from '@/lib/recipes/predict';
import type { Proposal } from '@/lib/recipes/proposal';
import { axisOver, Chart, COLOURS, limitLine, STILL } from '../charts/chart';
import { Card, Field, options } from '../ui/layout';
import { Alert } from '../ui/problem';

const SET_COLOURS = { tetrahedron: COLOURS.y, octahedron: COLOURS.z, cube: COLOURS.x };
const FIXTURES: Record<string, Pick<Need, 'facesDeg' | 'learned'>> = {
  'Learned from the pilot lot': { facesDeg: MOULDED_FACES_DEG, learned: true },
  Surveyed: { facesDeg: MOULDED_FACES_DEG },
  'Surveyed with machined faces': { facesDeg: 0.05 },
  'As drawn': { facesDeg: null },
};

interface Props {
  recipe: FixtureRecipe;
  needMg: number | undefined;
  take(proposals: Proposal[], needMg: number): void;
}

/** The predicted error against the cycle time of each optimal set, and the quickest that meets the product's need. */
export function Planner({ recipe, needMg, take }: Props): ReactNode {
  const [start] = useState(recipe);
  const [given, setGiven] = useState({
    need: needMg ?? recipe.limits.worstErrorMg,
    unit: 'mg',
    turnSeconds: 2,
    loadSeconds: 8,
    fixture: Object.keys(FIXTURES)[0],
  });
  const worstMg = given.need * (given.unit === 'mg' ? 1 : MG_PER_DEG);
  const isGiven = worstMg > 0 && worstMg <= 1000 && given.turnSeconds >= 0 && given.loadSeconds >= 0;
  const plan = useMemo(
    () => (isGiven ? planFor(start, { ...given, worstMg, ...FIXTURES[given.fixture] }) : null),
    [start, given, worstMg, isGiven],
  );
  const number = (label: string, key: 'need' | 'turnSeconds' | 'loadSeconds'): ReactNode => (
    <Field label={label}>
      <input
        type="number"
        min={0}
        step="any"
        style={{ width: '8rem' }}
        defaultValue={given[key]}
        onChange={({ target }) => setGiven({ ...given, [key]: target.valueAsNumber })}
      />
    </Field>
  );
  const choice = (label: string, key: 'unit' | 'fixture', values: string[]): ReactNode => (
    <Field label={label}>
      <select value={given[key]} onChange={({ target }) => setGiven({ ...given, [key]: target.value })}>
        {options(values)}
      </select>
    </Field>
  );
  const inUnit = (mg: number): number => (given.unit === 'mg' ? mg : mg / MG_PER_DEG);
  const { ways = [], quickest } = plan ?? {};
  const points = ways.map((way) => ({
    ...way,
    error: inUnit(way.vectorMg),
    about: `${way.set}, ${way.captureSeconds} s a pose`,
  }));
  return (
    <Card
      title="Plan for the accuracy that is needed"
      about="The error is the worst that 95 % of records would state, at any orientation."
    >
      <div className="row">
        {number('Worst error', 'need')}
        {choice('In', 'unit', ['mg', 'degrees of tilt'])}
        {choice('The fixture will be', 'fixture', Object.keys(FIXTURES))}
        {number('Each turn takes, s', 'turnSeconds')}
        {number('Loading takes, s', 'loadSeconds')}
      </div>
      {plan && (
        <>
          <Chart
            title="Predicted error against cycle time"
            data={points}
            x={{
              title: 'Seconds a unit, with handling',
              dataKey: 'cycleSeconds',
              type: 'number',
              ...axisOver(points.map(({ cycleSeconds }) => cycleSeconds)),
            }}
            y={{ title: given.unit, ...axisOver([0, given.need, ...points.map(({ error }) => error)]) }}
            room={70}
            legend
          >
            {PLANNED_SETS.filter((set) => ways.some((way) => way.set === set)).map((set) => (
              <Scatter
                key={set}
                name={capitalise(set)}
                data={points.filter((one) => one.set === set)}
                dataKey="error"
                fill={SET_COLOURS[set]}
                line
                {...STILL}
              />
            ))}
            {limitLine('y', given.need, 'Need')}
          </Chart>
          {quickest ? (
            <p role="status">
              The quickest, with 5 % in hand, is the <strong>{quickest.set}</strong>, at {quickest.captureSeconds} s a
              pose: {figure(inUnit(quickest.vectorMg))} {given.unit}, in {figure(quickest.cycleSeconds)} s a unit.{' '}
              {quickest.pilotLimitMg > Number(worstMg.toPrecision(3)) &&
                `The pilot starts on the fixture as it is drawn, so the limit is ${quickest.pilotLimitMg} mg until the Limits step. `}
              <button type="button" onClick={() => take(quickest.proposals, Number(worstMg.toPrecision(3)))}>
                Use this plan
              </button>
            </p>
          ) : (
            <Alert>
              No set meets that. The best is {figure(smallest(points.map(({ error }) => error)))} {given.unit}. Survey
              the fixture with machined faces, or characterise the sensor&apos;s non-linearity.
            </Alert>
          )}
        </>
      )}
    </Card>
  );
}
