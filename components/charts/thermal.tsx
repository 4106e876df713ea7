'use client';

import type { ReactNode } from 'react';
import { Line, ReferenceLine } from 'recharts';
import { useVoice } from '#voice';
import { setAt, type Calibration } from '@/lib/calibration/calibration';
import { COEFFICIENT_NAMES } from '@/lib/calibration/models';
import { axisOver, Chart, COLOURS, SERIES, STILL, tick } from './chart';

const POINTS = 41;
const GROUPS = [
  { title: 'chart.offsets', unit: 'chart.mg', names: ['Vx', 'Vy', 'Vz'] },
  { title: 'chart.gains', unit: 'chart.partsPerThousand', names: ['Wxx', 'Wyy', 'Wzz'] },
  { title: 'chart.crossTerms', unit: 'chart.partsPerThousand', names: ['Wxy', 'Wyx', 'Wzx', 'Wxz', 'Wyz', 'Wzy'] },
] as const;

/** `measuredC` are the temperatures that the unit was posed at. */
export function ThermalCharts({
  calibration,
  measuredC,
}: {
  calibration: Calibration;
  measuredC: number[];
}): ReactNode {
  const { say } = useVoice();
  if (!calibration.thermal) return null;
  const { minC, maxC } = calibration.thermal;
  const room = setAt(calibration);
  const data = Array.from({ length: POINTS }, (_, i) => {
    const celsius = minC + (i * (maxC - minC)) / (POINTS - 1);
    const changes = setAt(calibration, celsius).map((value, at) => [COEFFICIENT_NAMES[at], 1000 * (value - room[at])]);
    return { celsius, about: `${celsius.toFixed(1)} °C`, ...Object.fromEntries(changes) } as object;
  });
  return (
    <div className="columns three">
      {GROUPS.map(({ title, unit, names }) => (
        <Chart
          key={title}
          title={say('chart.changeFromC', { what: say(title) })}
          data={data}
          legend
          height={260}
          x={{
            title: say('chart.temperatureC'),
            dataKey: 'celsius',
            type: 'number',
            tickFormatter: tick,
            ...axisOver([minC, maxC]),
          }}
          y={{ title: say(unit) }}
        >
          {names.map((name, i) => (
            <Line
              key={name}
              dataKey={name}
              stroke={SERIES[i % 3]}
              strokeDasharray={i < 3 ? undefined : '5 3'}
              legendType="plainline"
              dot={false}
              strokeWidth={2}
              {...STILL}
            />
          ))}
          {measuredC.map((celsius) => (
            <ReferenceLine key={celsius} x={celsius} stroke={COLOURS.faint} strokeDasharray="2 3" />
          ))}
        </Chart>
      ))}
    </div>
  );
}
