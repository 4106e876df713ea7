'use client';

import type { ReactNode } from 'react';
import { Line, Scatter } from 'recharts';
import { useVoice } from '#voice';
import { angleFrom, type Curve } from '@/lib/calibration/other-sensors/curve';
import { capitalise } from '@/lib/core/voice';
import { currentCaptures, type Capture, type Residual } from '@/lib/records/run';
import { poseTitle } from '@/lib/records/titles';
import { axisOver, Chart, COLOURS, limitLine, STILL } from './chart';

const STEPS = 60;

interface Props {
  curve: Curve;
  captures: Capture[];
  residuals: Residual[];
  limitDeg: number;
}

export function CurveCharts({ curve, captures, residuals, limitDeg }: Props): ReactNode {
  const { say, word } = useVoice();
  const points = currentCaptures(captures).map(({ label, role, mean: [reading] }) => {
    const errorDeg = residuals.find((one) => one.label === label)?.angleDeg ?? NaN;
    return {
      reading,
      role,
      errorDeg,
      deg: angleFrom(curve, reading) - errorDeg,
      about: capitalise(poseTitle(label, say)),
    };
  });
  const readings = points.map(({ reading }) => reading);
  const low = Math.min(...readings);
  const high = Math.max(...readings);
  const line = Array.from({ length: STEPS + 1 }, (_, i) => low + ((high - low) * i) / STEPS).map((reading) => ({
    reading,
    deg: angleFrom(curve, reading),
  }));
  const marks = (dataKey: string): ReactNode[] =>
    (['fit', 'check'] as const).map((role) => (
      <Scatter
        key={role}
        name={role === 'fit' ? say('chart.reference') : say('chart.check')}
        data={points.filter((point) => point.role === role)}
        dataKey={dataKey}
        fill={role === 'fit' ? COLOURS.x : COLOURS.y}
        shape={role === 'fit' ? 'circle' : 'diamond'}
        legendType={role === 'fit' ? 'circle' : 'diamond'}
        {...STILL}
      />
    ));
  const x = { title: say('chart.reading'), dataKey: 'reading', type: 'number', ...axisOver(readings) } as const;
  const errors = axisOver([limitDeg, -limitDeg, ...points.map(({ errorDeg }) => errorDeg)]);
  return (
    <div className="columns">
      <Chart title={say('chart.angleReading')} data={line} x={x} y={{ title: say('chart.degrees') }} legend>
        <Line name={capitalise(word(curve.kind))} dataKey="deg" stroke={COLOURS.plain} dot={false} {...STILL} />
        {marks('deg')}
      </Chart>
      <Chart
        title={say('chart.angleError')}
        data={points}
        x={x}
        y={{ title: say('chart.degrees'), ...errors }}
        room={64}
        legend
      >
        {marks('errorDeg')}
        {limitLine('y', limitDeg, say('chart.limit'))}
        {limitLine('y', -limitDeg, say('chart.limit'))}
      </Chart>
    </div>
  );
}
