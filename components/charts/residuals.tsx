'use client';

import { useState, type ReactNode } from 'react';
import { Bar } from 'recharts';
import { AXES } from '@/lib/calibration/maths/vector';
import type { Residual } from '@/lib/records/run';
import { capitalise, poseTitle } from '@/lib/records/titles';
import { axisOver, Chart, COLOURS, limitLine, STILL } from './chart';

interface Props {
  title: string;
  residuals: Residual[];
  lengthLimitMg: number;
  angleLimitDeg: number;
}

export function ResidualCharts({ title, residuals, lengthLimitMg, angleLimitDeg }: Props): ReactNode {
  const [magnified, setMagnified] = useState(false);
  const lengthLimits = magnified ? [null, null] : [lengthLimitMg, -lengthLimitMg];
  const angleLimit = magnified ? null : angleLimitDeg;
  const staged = residuals.some(({ stage }) => stage > 0);
  const data = residuals.map(({ stage, label, lengthMg, angleDeg, errorMg }) => ({
    pose: `${label.replace(/^check/, 'C').replace(/^free/, '')}${staged ? `·${stage + 1}` : ''}`,
    about: `${capitalise(poseTitle(label))}${staged ? ` at temperature ${stage + 1}` : ''}`,
    length: lengthMg,
    angle: angleDeg,
    ...Object.fromEntries(AXES.map((axis, i) => [axis, errorMg?.[i] ?? null])),
  }));
  const x = { dataKey: 'pose', title: staged ? 'Pose · temperature' : 'Pose' };
  const errors = residuals.flatMap(({ lengthMg, errorMg }) => [lengthMg, ...(errorMg ?? [])]);
  return (
    <div>
      <Chart
        room={64}
        title={`${title}: error by axis`}
        data={data}
        x={x}
        y={{ title: 'mg', ...axisOver([...errors, 0, ...lengthLimits]) }}
        legend
      >
        {AXES.map((axis) => (
          <Bar key={axis} dataKey={axis} fill={COLOURS[axis]} maxBarSize={18} unit=" mg" {...STILL} />
        ))}
        <Bar dataKey="length" fill={COLOURS.plain} maxBarSize={18} unit=" mg" {...STILL} />
        {limitLine('y', lengthLimits[0], 'length')}
        {limitLine('y', lengthLimits[1], 'length')}
      </Chart>
      <Chart
        room={64}
        title={`${title}: angle error`}
        data={data}
        x={x}
        y={{ title: 'degrees', ...axisOver([0, angleLimit, ...data.map(({ angle }) => angle)]) }}
        height={160}
      >
        <Bar dataKey="angle" fill={COLOURS.plain} maxBarSize={30} unit="°" {...STILL} />
        {limitLine('y', angleLimit, 'limit')}
      </Chart>
      <label className="muted">
        <input type="checkbox" checked={magnified} onChange={({ target }) => setMagnified(target.checked)} /> Magnify:
        leave out the limits
      </label>
    </div>
  );
}
