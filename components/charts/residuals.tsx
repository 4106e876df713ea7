'use client';

import { useState, type ReactNode } from 'react';
import { Bar } from 'recharts';
import { useVoice } from '#voice';
import { AXES } from '@/lib/calibration/maths/vector';
import { capitalise } from '@/lib/language/voice';
import type { Residual } from '@/lib/records/run';
import { poseTitle } from '@/lib/records/titles';
import { axisOver, Chart, COLOURS, limitLine, STILL } from './chart';

interface Props {
  title: string;
  residuals: Residual[];
  lengthLimitMg: number;
  angleLimitDeg: number;
}

export function ResidualCharts({ title, residuals, lengthLimitMg, angleLimitDeg }: Props): ReactNode {
  const { say } = useVoice();
  const [magnified, setMagnified] = useState(false);
  const lengthLimits = magnified ? [null, null] : [lengthLimitMg, -lengthLimitMg];
  const angleLimit = magnified ? null : angleLimitDeg;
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
      <label className="muted">
        <input type="checkbox" checked={magnified} onChange={({ target }) => setMagnified(target.checked)} />{' '}
        {say('chart.magnifyLeaveOut')}
      </label>
    </div>
  );
}
