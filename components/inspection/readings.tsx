import type { ReactNode } from 'react';
import { Line } from 'recharts';
import { AXES, length, type Vec3 } from '@/lib/calibration/maths/vector';
import type { Readout } from '@/lib/inspection/inspector';
import type { Source } from '@/lib/inspection/source';
import { Chart, COLOURS, STILL } from '../charts/chart';
import { Card, Table } from '../ui/layout';

const MOST_POINTS = 125;

const inG = (g: Vec3): string[] => [...g, length(g)].map((value) => value.toFixed(4));

export function Readings({ source, readout: { now, trace } }: { source: Source; readout: Readout }): ReactNode {
  const every = Math.ceil((5 * source.rateHz) / MOST_POINTS);
  const points = trace.filter(({ seconds }) => Math.round(seconds * source.rateHz) % every === 0);
  const chart = (key: 'raw' | 'calibrated', title: string): ReactNode => (
    <Chart
      title={title}
      data={points.map(({ seconds, [key]: [x, y, z] }) => ({ seconds: seconds - now.seconds, x, y, z }))}
      x={{ title: 'Seconds', dataKey: 'seconds', type: 'number', domain: [-5, 0], ticks: [-5, -4, -3, -2, -1, 0] }}
      y={{ title: 'g', domain: [-2, 2], ticks: [-2, -1, 0, 1, 2], allowDataOverflow: true }}
      height={180}
      legend
    >
      {AXES.map((axis) => (
        <Line key={axis} dataKey={axis} stroke={COLOURS[axis]} dot={false} {...STILL} />
      ))}
    </Chart>
  );
  const reading = now.reading.map((value, axis) => (axis < source.channels ? value.toPrecision(6) : null));
  return (
    <Card title="Readings" about={source.origin}>
      <div className="columns">
        {chart('raw', 'Raw')}
        {source.calibrated ? (
          chart('calibrated', 'Calibrated')
        ) : (
          <p className="muted">The angles below are uncalibrated.</p>
        )}
      </div>
      <Table
        label="Readings"
        headings={['Mean of 0.3 s', '#X', '#Y', '#Z', '#Length']}
        rows={[
          [`As read, in ${source.unit} and the chip's axes`, ...reading, null],
          ["Raw, in g and the product's axes", ...inG(now.raw)],
          ...(source.calibrated ? [['Calibrated, in g', ...inG(now.calibrated)]] : []),
        ]}
      />
    </Card>
  );
}
