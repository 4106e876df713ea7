'use client';

import { useRouter } from 'next/navigation';
import type { ReactNode } from 'react';
import { Line } from 'recharts';
import { useVoice } from '#voice';
import { Chart, COLOURS, dateAxis, markLine, STILL } from './chart';
import { dotsWith } from './signal-dot';

interface Props {
  title: string;
  points: { runId: string; serial: string; at: string; mg: number }[];
  /** The first point since the pose moved. */
  moved: number | null;
}

export function PoseTrendChart({ title, points, moved }: Props): ReactNode {
  const { say } = useVoice();
  const router = useRouter();
  return (
    <Chart
      title={title}
      data={points.map(({ serial, mg }, place) => ({ place, mg, about: serial }))}
      x={dateAxis(points, say('runs.started'))}
      y={{ title: 'mg' }}
      onPick={(i) => router.push(`/runs/${points[i].runId}`)}
    >
      <Line
        dataKey="mg"
        name={say('term.valueHeading')}
        unit=" mg"
        stroke="none"
        dot={dotsWith(() => false)}
        {...STILL}
      />
      {moved !== null && markLine(moved, say('fixture.began'), COLOURS.warning)}
    </Chart>
  );
}
