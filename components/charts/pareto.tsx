'use client';

import { useRouter } from 'next/navigation';
import type { ReactNode } from 'react';
import { Bar, Line, YAxis } from 'recharts';
import { useVoice } from '#voice';
import { sum } from '@/lib/calibration/maths/statistics';
import type { Query } from '@/lib/http/request';
import type { Line as LineReport } from '@/lib/quality/line';
import { causeTitle } from '@/lib/records/titles';
import { hrefWith } from '../ui/links';
import { Chart, COLOURS, STILL } from './chart';

const MOST_CAUSES = 6;

export function ParetoChart({ causes, selection }: { causes: LineReport['causes']; selection: Query }): ReactNode {
  const voice = useVoice();
  const { say } = voice;
  const router = useRouter();
  const total = sum(causes.map(({ count }) => count));
  const named = causes.slice(0, MOST_CAUSES);
  const bars = named.map(({ outcome, cause, count }) => ({ cause: causeTitle(outcome, cause, voice), count }));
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
      height={280}
      x={{ title: '', dataKey: 'cause', interval: 0, angle: -30, textAnchor: 'end', height: 72 }}
      y={{ title: say('quality.runs'), allowDecimals: false }}
      onPick={(i) => router.push(hrefWith('/runs', selection, { outcome: 'fail', cause: named.at(i)?.cause }))}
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
