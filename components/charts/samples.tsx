'use client';

import { useState, type ReactNode } from 'react';
import { Line } from 'recharts';
import { useVoice } from '#voice';
import type { SensorScale } from '@/hardware/sensors/sensor';
import { AXES, MG_PER_G } from '@/lib/calibration/maths/vector';
import { capitalise } from '@/lib/core/voice';
import { currentCaptures, type Capture } from '@/lib/records/run';
import { poseTitle } from '@/lib/records/titles';
import { Facts, Field } from '../ui/layout';
import { Chart, COLOURS, STILL } from './chart';

export function SamplesChart({ captures, scale }: { captures: Capture[]; scale: SensorScale }): ReactNode {
  const { say, figure, word } = useVoice();
  const { perG, unit, channels } = scale;
  const axes = AXES.slice(0, channels);
  const [chosen, choose] = useState(0);
  const { samples, mean, noiseMg, temperatureC } = captures[chosen];
  const current = currentCaptures(captures);
  const staged = captures.some(({ stage }) => stage > 0);
  const data = samples.map((sample, i) => ({
    sample: i + 1,
    about: `${say('chart.sample')} ${i + 1}: ${sample
      .slice(0, channels)
      .map((value) => Number(value.toPrecision(6)))
      .join(', ')} ${unit}`,
    ...Object.fromEntries(axes.map((axis, at) => [axis, (MG_PER_G * (sample[at] - mean[at])) / perG])),
  }));
  return (
    <>
      <div className="row" style={{ marginBottom: 8 }}>
        <Field label={say('screen.capture')}>
          <select value={chosen} onChange={({ target }) => choose(Number(target.value))}>
            {captures.map((capture, i) => (
              <option key={i} value={i}>
                {capitalise(poseTitle(capture.label, say))}
                {staged && ` ${say('term.temperature', { n: capture.stage + 1 })}`}
                {!current.includes(capture) && ` ${say('chart.redoneLater')}`}
              </option>
            ))}
          </select>
        </Field>
      </div>
      <Facts
        facts={[
          [say('chart.mean', { unit: word(unit) }), axes.map((_, axis) => mean[axis].toPrecision(6)).join(', ')],
          [say('chart.noiseMg'), noiseMg.slice(0, channels).map(figure).join(', ')],
          [say('chart.temperature'), temperatureC === null ? null : `${temperatureC.toFixed(2)} °C`],
        ]}
      />
      <Chart
        title={say('chart.samplesAboutTheir')}
        data={data}
        x={{ title: say('chart.sample'), dataKey: 'sample', minTickGap: 24 }}
        y={{ title: 'mg' }}
        legend
      >
        {axes.map((axis) => (
          <Line key={axis} dataKey={axis} stroke={COLOURS[axis]} dot={false} unit=" mg" {...STILL} />
        ))}
      </Chart>
    </>
  );
}
