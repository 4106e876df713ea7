'use client';

import type { ReactNode } from 'react';
import { Bar, Line, YAxis } from 'recharts';
import { sum } from '@/lib/calibration/maths/statistics';
import type { Line as LineReport } from '@/lib/quality/line';
import { causeTitle } from '@/lib/records/titles';
import { localTime } from '../ui/time';
import { Chart, COLOURS, STILL } from './chart';

const MOST_CAUSES = 8;

export function ParetoChart({ causes }: { causes: LineReport['causes'] }): ReactNode {
  const total = sum(causes.map(({ count }) => count));
  const bars = causes
    .slice(0, MOST_CAUSES)
    .map(({ outcome, cause, count }) => ({ cause: causeTitle(outcome, cause), count }));
  if (causes.length > MOST_CAUSES) bars.push({ cause: 'Others', count: total - sum(bars.map(({ count }) => count)) });
  const data = bars.map((bar, i) => ({
    ...bar,
    share: (100 * sum(bars.slice(0, i + 1).map(({ count }) => count))) / total,
  }));
  return (
    <Chart
      title="Failures by first limit missed"
      data={data}
      height={300}
      x={{ title: '', dataKey: 'cause', interval: 0, angle: -30, textAnchor: 'end', height: 72 }}
      y={{ title: 'Runs', allowDecimals: false }}
    >
      <YAxis yAxisId="share" orientation="right" domain={[0, 100]} unit=" %" tick={{ fontSize: 12 }} />
      <Bar dataKey="count" name="Runs" fill={COLOURS.x} maxBarSize={60} {...STILL} />
      <Line yAxisId="share" dataKey="share" name="Cumulative" unit=" %" stroke={COLOURS.y} strokeWidth={2} {...STILL} />
    </Chart>
  );
}

export function ThroughputCharts({
  throughput: { buckets, bucketMinutes },
}: {
  throughput: LineReport['throughput'];
}): ReactNode {
  const data = buckets.map((bucket) => {
    const about = localTime(new Date(bucket.startMs).toISOString()).slice(0, 16);
    return {
      ...bucket,
      about,
      period: bucketMinutes >= 1440 ? about.slice(0, 10) : about.slice(bucketMinutes >= 60 ? 5 : 11),
    };
  });
  const x = { title: 'Start', dataKey: 'period', minTickGap: 24 };
  const period =
    bucketMinutes >= 1440
      ? `${bucketMinutes / 1440} d`
      : bucketMinutes >= 60
        ? `${bucketMinutes / 60} h`
        : `${bucketMinutes} min`;
  return (
    <div className="columns">
      <Chart title="Throughput" data={data} x={x} y={{ title: `Runs per ${period}`, allowDecimals: false }} legend>
        <Bar dataKey="pass" stackId="runs" fill={COLOURS.x} {...STILL} />
        <Bar dataKey="fail" stackId="runs" fill={COLOURS.y} {...STILL} />
        <Bar dataKey="other" name="error or aborted" stackId="runs" fill={COLOURS.faint} {...STILL} />
      </Chart>
      <Chart title="Cycle time of passing runs" data={data} x={x} y={{ title: 'Seconds, scan to result' }} legend>
        <Line dataKey="medianSeconds" name="median" unit=" s" stroke={COLOURS.x} dot={{ r: 2 }} {...STILL} />
        <Line
          dataKey="p95Seconds"
          name="95th percentile"
          unit=" s"
          stroke={COLOURS.y}
          strokeDasharray="5 3"
          dot={{ r: 2 }}
          {...STILL}
        />
      </Chart>
    </div>
  );
}
