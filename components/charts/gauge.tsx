'use client';

import { useState, type ReactNode } from 'react';
import { Bar, Line } from 'recharts';
import { useVoice } from '#voice';
import { mean } from '@/lib/calibration/maths/statistics';
import type { Study } from '@/lib/quality/golden-study';
import { measurementTitle } from '@/lib/records/titles';
import { Field, options } from '../ui/layout';
import { Chart, COLOURS, limitLine, SERIES, STILL } from './chart';

export function GaugeCharts({ study, bounds }: { study: Study; bounds: { good: number; most: number } }): ReactNode {
  const { say } = useVoice();
  const { units, appraisers } = study;
  const worstFirst = study.measurements.toSorted((a, b) => b.percent - a.percent);
  const [name, setName] = useState(worstFirst[0].name);
  const shown = worstFirst.find((one) => one.name === name) ?? worstFirst[0];
  const byUnit = shown.values.map((checks, i) => ({
    unit: i + 1,
    about: units[i],
    ...Object.fromEntries(checks.map((repeats, by) => [by, mean(repeats)])),
  }));
  return (
    <div className="columns">
      <Chart
        title={say('chart.gaugeShare')}
        data={worstFirst.map((one) => ({
          measured: one.name,
          title: measurementTitle(one.name, say),
          percent: one.percent,
        }))}
        x={{ title: '', dataKey: 'title', interval: 0, angle: -60, textAnchor: 'end', height: 90 }}
        y={{ title: '%' }}
        height={290}
        room={64}
        onPick={({ measured }) => setName(measured)}
      >
        <Bar dataKey="percent" name={say('quality.gauge')} unit=" %" fill={COLOURS.data} {...STILL} />
        {limitLine('y', bounds.good, ' ', COLOURS.warning)}
        {limitLine('y', bounds.most, say('chart.limit'))}
      </Chart>
      <div>
        <Field label={say('quality.measurement')}>
          <select value={shown.name} onChange={({ target }) => setName(target.value)}>
            {options(
              worstFirst.map((one) => one.name),
              (one) => measurementTitle(one, say),
            )}
          </select>
        </Field>
        <Chart
          title={say('chart.meanByUnit')}
          data={byUnit}
          x={{ title: say('quality.unit'), dataKey: 'unit' }}
          y={{ title: shown.unit, domain: ['auto', 'auto'] }}
          legend
        >
          {appraisers.map((who, by) => (
            <Line key={who} dataKey={`${by}`} name={who} stroke={SERIES[by % SERIES.length]} {...STILL} />
          ))}
        </Chart>
      </div>
    </div>
  );
}
