'use client';

import type { ReactNode } from 'react';
import { Bar } from 'recharts';
import { useVoice } from '#voice';
import { AXES } from '@/lib/calibration/maths/vector';
import { capitalise } from '@/lib/core/voice';
import type { Residual } from '@/lib/records/run';
import { poseTitle } from '@/lib/records/titles';
import { axisOver, Chart, COLOURS, limitLine, STILL } from './chart';

/** A limit further off than this would flatten the bars, so it is only named. */
const NEAR_SHARE = 0.4;

interface Props {
  title: string;
  residuals: Residual[];
  lengthLimitMg: number;
  angleLimitDeg: number;
}

export function ResidualCharts({ title, residuals, lengthLimitMg, angleLimitDeg }: Props): ReactNode {
  const { say } = useVoice();
  const shown = (limit: number, values: (number | null)[]): number | null =>
    values.some((value) => Math.abs(value ?? 0) > NEAR_SHARE * limit) ? limit : null;
  const lengthLimit = shown(
    lengthLimitMg,
    residuals.flatMap(({ lengthMg, errorMg }) => [lengthMg, ...(errorMg ?? [])]),
  );
  const lengthLimits = [lengthLimit, lengthLimit && -lengthLimit];
  const angleLimit = shown(
    angleLimitDeg,
    residuals.map(({ angleDeg }) => angleDeg),
  );
  const staged = residuals.some(({ stage }) => stage > 0);
  const data = residuals.map(({ stage, label, lengthMg, angleDeg, errorMg }) => ({
    pose: `${label.replace(/^check/, 'C').replace(/^free/, '')}${staged ? `·${stage + 1}` : ''}`,
    about: `${capitalise(poseTitle(label, say))} ${staged ? say('term.temperature', { n: stage + 1 }) : ''}`,
    length: lengthMg,
    angle: angleDeg,
    ...Object.fromEntries(AXES.map((axis, i) => [axis, errorMg?.[i] ?? null])),
  }));
  const x = { dataKey: 'pose', title: staged ? say('chart.poseTemperature') : say('chart.pose') };
  const errors = residuals.flatMap(({ lengthMg, errorMg }) => [lengthMg, ...(errorMg ?? [])]);
  return (
    <div>
      <Chart
        room={64}
        title={say('chart.errorAxis', { title })}
        data={data}
        x={x}
        y={{ title: 'mg', ...axisOver([...errors, 0, ...lengthLimits]) }}
        legend
      >
        {AXES.map((axis) => (
          <Bar key={axis} dataKey={axis} fill={COLOURS[axis]} maxBarSize={18} unit=" mg" {...STILL} />
        ))}
        <Bar dataKey="length" name={say('chart.length')} fill={COLOURS.plain} maxBarSize={18} unit=" mg" {...STILL} />
        {limitLine('y', lengthLimits[0], say('chart.length'))}
        {limitLine('y', lengthLimits[1], say('chart.length'))}
      </Chart>
      <Chart
        room={64}
        title={say('chart.angleErrorOf', { title })}
        data={data}
        x={x}
        y={{ title: say('chart.degrees'), ...axisOver([0, angleLimit, ...data.map(({ angle }) => angle)]) }}
        height={160}
      >
        <Bar dataKey="angle" name={say('chart.angle')} fill={COLOURS.plain} maxBarSize={30} unit="°" {...STILL} />
        {limitLine('y', angleLimit, say('chart.limit'))}
      </Chart>
      <p className="readout">{say('chart.limitsAre', { lengthLimitMg, angleLimitDeg })}</p>
    </div>
  );
}
