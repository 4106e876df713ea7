'use client';

import { useRouter } from 'next/navigation';
import type { ReactNode } from 'react';
import { Line, ReferenceArea } from 'recharts';
import { useVoice } from '#voice';
import { rough } from '@/lib/core/phrase';
import type { Query } from '@/lib/http/request';
import { COUNTED } from '@/lib/quality/counted';
import { RULES } from '@/lib/quality/process/control-chart';
import type { Process } from '@/lib/quality/process/process';
import { runsHref } from '../ui/links';
import { axisOver, Chart, COLOURS, dateAxis, limitLine, markLine, STILL, tick } from './chart';
import { CONTROL_LIMIT, dotsWith } from './signal-dot';

type Detail = NonNullable<Process['detail']>;

export function Histogram({
  detail: { name, bins, low, high, unit },
  selection,
}: {
  detail: Detail;
  selection: Query;
}): ReactNode {
  const { say } = useVoice();
  const router = useRouter();
  const data = bins.map(({ from, to, count, holds }) => ({
    holds,
    middle: (from + to) / 2,
    count,
    about: `${say('term.to', { n: rough(from), m: rough(to) })} ${unit}`,
  }));
  const x = {
    title: unit,
    dataKey: 'middle',
    type: 'number',
    tickFormatter: tick,
    ...axisOver([low, high, bins[0].from, bins[bins.length - 1].to]),
  } as const;
  return (
    <Chart
      title={say('chart.histogram')}
      data={data}
      x={x}
      y={{ title: say('quality.runs'), allowDecimals: false }}
      height={190}
      onPick={({ holds }) =>
        holds && router.push(runsHref(selection, { ...COUNTED.completed, measured: name, ...holds }))
      }
    >
      {bins.map(
        ({ from, to, count }) =>
          count > 0 && (
            <ReferenceArea
              key={from}
              x1={from}
              x2={to}
              y1={0}
              y2={count}
              fill={COLOURS.data}
              fillOpacity={0.9}
              stroke={COLOURS.data}
            />
          ),
      )}
      <Line dataKey="count" name={say('quality.runs')} stroke="none" dot={false} {...STILL} />
      {limitLine('x', low, say('chart.limit'))}
      {limitLine('x', high, say('chart.limit'))}
    </Chart>
  );
}

const CHANGES = { recipe: 'record.recipe', survey: 'quality.survey', lot: 'record.lot' } as const;

export function ControlCharts({ detail: { points, unit } }: { detail: Detail }): ReactNode {
  const voice = useVoice();
  const { say, word } = voice;
  const router = useRouter();
  const data = points.map(({ control, ...point }, place) => ({
    ...point,
    ...control,
    place,
    isWide: (point.range ?? 0) > (control?.upperRange ?? Infinity),
    about: point.rule
      ? say('chart.rule', { serial: point.serial, n: point.rule, rule: word(RULES[point.rule - 1].text) })
      : point.serial,
  }));
  const shared = {
    data,
    x: dateAxis(points, voice),
    onPick: ({ runId }: { runId: string }) => router.push(`/runs/${runId}`),
  };
  const marks = points.map(({ begins }, place) => begins && markLine(place, say(CHANGES[begins])));
  const series = { unit: ` ${unit}`, stroke: '#8fb6d6', ...STILL };
  const centre = { ...CONTROL_LIMIT, name: say('quality.mean'), stroke: COLOURS.plain };
  return (
    <>
      <Chart
        title={say('chart.individuals')}
        {...shared}
        y={{
          title: unit,
          ...axisOver(data.flatMap(({ value, lower, upper }) => [value, lower ?? null, upper ?? null])),
        }}
      >
        <Line dataKey="value" name={say('term.valueHeading')} {...series} dot={dotsWith('rule')} />
        <Line dataKey="upper" name={say('chart.ucl')} {...CONTROL_LIMIT} />
        <Line dataKey="centre" {...centre} />
        <Line dataKey="lower" name={say('chart.lcl')} {...CONTROL_LIMIT} />
        {marks}
      </Chart>
      <Chart
        title={say('chart.movingRange')}
        {...shared}
        height={170}
        y={{ title: unit, ...axisOver([0, ...data.flatMap(({ range, upperRange }) => [range, upperRange ?? null])]) }}
      >
        <Line dataKey="range" name={say('chart.range')} {...series} dot={dotsWith('isWide')} />
        <Line dataKey="upperRange" name={say('chart.ucl')} {...CONTROL_LIMIT} />
        <Line dataKey="meanRange" {...centre} />
        {marks}
      </Chart>
    </>
  );
}
