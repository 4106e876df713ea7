'use client';

import type { ReactNode } from 'react';
import { Bar, Line, YAxis } from 'recharts';
import { useVoice } from '#voice';
import { sum } from '@/lib/calibration/maths/statistics';
import type { Line as LineReport } from '@/lib/quality/line';
import { causeTitle } from '@/lib/records/titles';
import { localTime } from '../ui/time';
import { Chart, COLOURS, STILL } from './chart';

const MOST_CAUSES = 8;

export function ParetoChart({ causes }: { causes: LineReport['causes'] }): ReactNode {
  const voice = useVoice();
  const { say } = voice;
  const total = sum(causes.map(({ count }) => count));
  const bars = causes
    .slice(0, MOST_CAUSES)
    .map(({ outcome, cause, count }) => ({ cause: causeTitle(outcome, cause, voice), count }));
  if (causes.length > MOST_CAUSES)
    bars.push({ cause: say('chart.others'), count: total - sum(bars.map(({ count }) => count)) });
  const data = bars.map((bar, i) => ({
    ...bar,
    share: (100 * sum(bars.slice(0, i + 1).map(({ count }) => count))) / total,
  }));
  return (
    <Chart
      title={say('chart.failuresFirstLimit')}
      data={data}
      height={300}
      x={{ title: '', dataKey: 'cause', interval: 0, angle: -30, textAnchor: 'end', height: 72 }}
      y={{ title: say('quality.runs'), allowDecimals: false }}
    >
      <YAxis yAxisId="share" orientation="right" domain={[0, 100]} unit=" %" tick={{ fontSize: 12 }} />
      <Bar dataKey="count" name={say('quality.runs')} fill={COLOURS.x} maxBarSize={60} {...STILL} />
      <Line
        yAxisId="share"
        dataKey="share"
        name={say('chart.cumulative')}
        unit=" %"
        stroke={COLOURS.y}
        strokeWidth={2}
        {...STILL}
      />
    </Chart>
  );
}

export function ThroughputCharts({
  throughput: { buckets, bucketMinutes },
}: {
  throughput: LineReport['throughput'];
}): ReactNode {
  const { say, word } = useVoice();
  const data = buckets.map((bucket) => {
    const about = localTime(new Date(bucket.startMs).toISOString()).slice(0, 16);
    return {
      ...bucket,
      about,
      period: bucketMinutes >= 1440 ? about.slice(0, 10) : about.slice(bucketMinutes >= 60 ? 5 : 11),
    };
  });
  const x = { title: say('chart.start'), dataKey: 'period', minTickGap: 24 };
  const period =
    bucketMinutes >= 1440
      ? `${bucketMinutes / 1440} d`
      : bucketMinutes >= 60
        ? `${bucketMinutes / 60} h`
        : `${bucketMinutes} min`;
  return (
    <div className="columns">
      <Chart
        title={say('chart.throughput')}
        data={data}
        x={x}
        y={{ title: say('chart.runsPer', { period }), allowDecimals: false }}
        legend
      >
        <Bar dataKey="pass" name={word('pass')} stackId="runs" fill={COLOURS.x} {...STILL} />
        <Bar dataKey="fail" name={word('fail')} stackId="runs" fill={COLOURS.y} {...STILL} />
        <Bar dataKey="other" name={say('chart.errorAborted')} stackId="runs" fill={COLOURS.faint} {...STILL} />
      </Chart>
      <Chart
        title={say('chart.cycleTimePassing')}
        data={data}
        x={x}
        y={{ title: say('chart.secondsScanResult') }}
        legend
      >
        <Line
          dataKey="medianSeconds"
          name={say('chart.median')}
          unit=" s"
          stroke={COLOURS.x}
          dot={{ r: 2 }}
          {...STILL}
        />
        <Line
          dataKey="p95Seconds"
          name={say('chart.thPercentile')}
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
