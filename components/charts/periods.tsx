'use client';

import { useRouter } from 'next/navigation';
import type { ReactNode } from 'react';
import { Bar, Line } from 'recharts';
import { useVoice } from '#voice';
import { offsetName, wallTime } from '@/lib/core/time-zone';
import type { Query } from '@/lib/http/request';
import { COUNTED } from '@/lib/quality/counted';
import type { Throughput } from '@/lib/quality/throughput';
import type { RunFilter } from '@/lib/records/filter';
import { runsHref } from '../ui/links';
import { axisOver, Chart, COLOURS, limitLine, STILL } from './chart';
import { CONTROL_LIMIT, dotsWith } from './signal-dot';

interface Props {
  throughput: Throughput;
  selection: Query;
}

/** What charts over periods share. A click opens those of the period's runs that the chart counts. */
function usePeriods({ throughput: { buckets, bucketMinutes }, selection }: Props, counted: RunFilter) {
  const { say, timeZone } = useVoice();
  const router = useRouter();
  const iso = (ms: number): string => new Date(ms).toISOString();
  const data = buckets.map((bucket) => {
    const start = wallTime(bucket.startMs, timeZone).slice(0, 16);
    return {
      ...bucket,
      about: `${start} ${offsetName(bucket.startMs, timeZone)}`,
      period: bucketMinutes >= 1440 ? start.slice(0, 10) : start.slice(bucketMinutes >= 60 ? 5 : 11),
    };
  });
  const onPick = ({ startMs, endMs }: Throughput['buckets'][number]): void => {
    const from = Math.max(startMs, Date.parse(String(selection.from)));
    const to = Math.min(endMs, Date.parse(String(selection.to)) || Infinity);
    router.push(runsHref(selection, { ...counted, from: iso(from), to: iso(to) }));
  };
  const x = { title: `${say('chart.start')} (${timeZone})`, dataKey: 'period', minTickGap: 24 };
  return { data, onPick, x, legend: true };
}

export function YieldChart({
  usual,
  limits,
  ...props
}: Props & { usual: number; limits: (number[] | null)[] }): ReactNode {
  const { say } = useVoice();
  const periods = usePeriods(props, COUNTED.units);
  const data = periods.data.map((one, i) => {
    const [lower, upper] = limits[i]?.map((share) => 100 * share) ?? [];
    const share = one.units ? 100 * (one.passedFirst / one.units) : undefined;
    return { ...one, lower, upper, share, isLow: (share ?? 100) < (lower ?? 0) };
  });
  const { domain, ticks } = axisOver([100, ...data.flatMap(({ share, lower }) => [share ?? null, lower ?? null])]);
  return (
    <Chart
      title={say('chart.yieldOverTime')}
      {...periods}
      data={data}
      legend={false}
      height={190}
      room={96}
      y={{ title: '%', domain: [Math.max(0, domain[0]), 100], ticks: ticks.filter((one) => one >= 0 && one <= 100) }}
    >
      <Line dataKey="lower" name={say('chart.lcl')} unit=" %" connectNulls {...CONTROL_LIMIT} />
      <Line dataKey="upper" name={say('chart.ucl')} unit=" %" connectNulls {...CONTROL_LIMIT} />
      <Line
        dataKey="share"
        name={say('quality.firstPassYield')}
        unit=" %"
        stroke={COLOURS.data}
        strokeWidth={2}
        connectNulls
        dot={dotsWith('isLow')}
        {...STILL}
      />
      {limitLine('y', Math.round(1000 * usual) / 10, say('quality.mean'), COLOURS.plain)}
    </Chart>
  );
}

export function ThroughputCharts(props: Props): ReactNode {
  const { say, word } = useVoice();
  const finished = usePeriods(props, COUNTED.finished);
  const passed = usePeriods(props, COUNTED.passed);
  const minutes = props.throughput.bucketMinutes;
  const period = minutes >= 1440 ? `${minutes / 1440} d` : minutes >= 60 ? `${minutes / 60} h` : `${minutes} min`;
  const seconds = { unit: ' s', dot: { r: 2 }, ...STILL };
  return (
    <div className="columns">
      <Chart
        title={say('chart.throughput')}
        {...finished}
        y={{ title: say('chart.runsPer', { period }), allowDecimals: false }}
      >
        <Bar dataKey="pass" name={word('pass')} stackId="runs" fill={COLOURS.pass} {...STILL} />
        <Bar dataKey="other" name={say('chart.errorAborted')} stackId="runs" fill={COLOURS.faint} {...STILL} />
        <Bar dataKey="fail" name={word('fail')} stackId="runs" fill={COLOURS.fail} stroke="#fff" {...STILL} />
      </Chart>
      <Chart title={say('chart.cycleTimePassing')} {...passed} y={{ title: say('chart.secondsScanResult') }}>
        <Line dataKey="medianSeconds" name={say('chart.median')} stroke={COLOURS.data} {...seconds} />
        <Line
          dataKey="p95Seconds"
          name={say('chart.thPercentile')}
          stroke={COLOURS.plain}
          strokeDasharray="5 3"
          {...seconds}
        />
      </Chart>
    </div>
  );
}
