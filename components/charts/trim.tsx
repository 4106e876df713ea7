'use client';

import type { ReactNode } from 'react';
import { Line, Scatter } from 'recharts';
import { useVoice } from '#voice';
import { angleErrorsDeg, type Point } from '@/lib/calibration/other-sensors/ellipse';
import type { Trim } from '@/lib/records/run';
import { axisOver, Chart, COLOURS, limitLine, STILL } from './chart';

const MOST_POINTS = 200;
const SUPPLY = { type: 'number', domain: [0, 100], ticks: [0, 25, 50, 75, 100] } as const;

const traceOf = (points: Point[]): object[] =>
  points
    .filter((_, i) => i % Math.ceil(points.length / MOST_POINTS) === 0)
    .map(([cosine, sine]) => ({ cosine: 100 * cosine, sine: 100 * sine, about: '' }));

export function TrimCharts({
  trim: { before, after, fromMtp = after },
  limitDeg,
}: {
  trim: Trim;
  limitDeg: number;
}): ReactNode {
  const { say } = useVoice();
  const was = before.ellipse ? angleErrorsDeg(before.ellipse) : [];
  const now = angleErrorsDeg(fromMtp.ellipse);
  const errors = now.map((error, degrees) => ({
    degrees,
    about: `${degrees}°`,
    before: was.at(degrees),
    after: error,
  }));
  return (
    <div className="columns">
      <div style={{ maxWidth: 420 }}>
        <Chart
          title={say('chart.lissajousFigure')}
          data={[]}
          height={420}
          legend
          x={{ title: say('chart.cosineSupply'), dataKey: 'cosine', ...SUPPLY }}
          y={{ title: say('chart.sineSupply'), dataKey: 'sine', ...SUPPLY }}
        >
          <Scatter
            name={say('chart.before')}
            data={traceOf(before.points)}
            fill={COLOURS.y}
            shape={({ cx = 0, cy = 0 }) => <rect x={cx - 1} y={cy - 1} width={2} height={2} fill={COLOURS.y} />}
            legendType="square"
            {...STILL}
          />
          <Scatter
            name={say('chart.after')}
            data={traceOf(fromMtp.points)}
            fill={COLOURS.x}
            shape={({ cx, cy }) => <circle cx={cx} cy={cy} r={2} fill={COLOURS.x} />}
            {...STILL}
          />
        </Chart>
      </div>
      <Chart
        title={say('chart.angleErrorOver')}
        data={errors}
        height={420}
        room={64}
        legend
        x={{
          title: say('chart.magnetAngleDegrees'),
          dataKey: say('chart.degrees'),
          type: 'number',
          domain: [0, 360],
          ticks: [0, 90, 180, 270, 360],
        }}
        y={{ title: say('chart.degrees'), ...axisOver([...was, ...now, limitDeg, -limitDeg]) }}
      >
        <Line
          dataKey="before"
          name={say('chart.before')}
          unit="°"
          stroke={COLOURS.y}
          strokeDasharray="5 3"
          strokeWidth={2}
          dot={false}
          legendType="plainline"
          {...STILL}
        />
        <Line
          dataKey="after"
          name={say('chart.after')}
          unit="°"
          stroke={COLOURS.x}
          strokeWidth={2}
          dot={false}
          legendType="plainline"
          {...STILL}
        />
        {limitLine('y', limitDeg, say('chart.limit'))}
        {limitLine('y', -limitDeg, say('chart.limit'))}
      </Chart>
    </div>
  );
}
