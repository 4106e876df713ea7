'use client';

import { useRouter } from 'next/navigation';
import type { ReactNode } from 'react';
import { Bar, Line, YAxis } from 'recharts';
import { useVoice } from '#voice';
import { sum } from '@/lib/calibration/maths/statistics';
import type { Query } from '@/lib/http/request';
import { COUNTED } from '@/lib/quality/counted';
import type { Line as LineReport } from '@/lib/quality/line';
import type { RunFilter } from '@/lib/records/filter';
import { causeTitle } from '@/lib/records/titles';
import { runsHref } from '../ui/links';
import { Chart, COLOURS, STILL } from './chart';

const MOST_CAUSES = 6;

export function ParetoChart({ causes, selection }: { causes: LineReport['causes']; selection: Query }): ReactNode {
  const voice = useVoice();
  const { say } = voice;
  const router = useRouter();
  const total = sum(causes.map(({ count }) => count));
  const named = causes.slice(0, MOST_CAUSES);
  const bar = (cause: string, count: number, narrowed: RunFilter) => ({
    cause,
    count,
    opens: runsHref(selection, { ...COUNTED.failed, ...narrowed }),
  });
  const bars = named.map(({ outcome, cause, count }) => bar(causeTitle(outcome, cause, voice), count, { cause }));
  const others = total - sum(named.map(({ count }) => count));
  if (others > 0) bars.push(bar(say('chart.others'), others, { exceptCause: named.map(({ cause }) => cause) }));
  const data = bars.map((one, i) => ({
    ...one,
    share: (100 * sum(bars.slice(0, i + 1).map(({ count }) => count))) / total,
  }));
  return (
    <Chart
      title={say('chart.failuresFirstLimit')}
      data={data}
      height={280}
      x={{ title: '', dataKey: 'cause', interval: 0, angle: -30, textAnchor: 'end', height: 72 }}
      y={{ title: say('quality.runs'), allowDecimals: false }}
      onPick={({ opens }) => router.push(opens)}
    >
      <YAxis yAxisId="share" orientation="right" domain={[0, 100]} unit=" %" tick={{ fontSize: 12 }} />
      <Bar dataKey="count" name={say('quality.runs')} fill={COLOURS.fail} maxBarSize={48} {...STILL} />
      <Line
        yAxisId="share"
        dataKey="share"
        name={say('chart.cumulative')}
        unit=" %"
        stroke={COLOURS.plain}
        {...STILL}
      />
    </Chart>
  );
}
