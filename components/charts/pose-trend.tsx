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
  const voice = useVoice();
  const { say } = voice;
  const router = useRouter();
  return (
    <Chart
      title={title}
      data={points.map(({ runId, serial, mg }, place) => ({ runId, place, mg, about: serial }))}
      x={dateAxis(points, voice)}
      y={{ title: 'mg' }}
      onPick={({ runId }) => router.push(`/runs/${runId}`)}
    >
      <Line dataKey="mg" name={say('term.valueHeading')} unit=" mg" stroke="none" dot={dotsWith()} {...STILL} />
      {moved !== null && markLine(moved, say('fixture.began'), COLOURS.warning)}
    </Chart>
  );
}
