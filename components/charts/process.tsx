'use client';

import { useRouter } from 'next/navigation';
import type { ReactElement, ReactNode } from 'react';
import { Line, ReferenceArea } from 'recharts';
import { useVoice } from '#voice';
import { rough } from '@/lib/language/phrase';
import { RULES } from '@/lib/quality/process/control-chart';
import type { Process } from '@/lib/quality/process/process';
import { axisOver, Chart, COLOURS, limitLine, STILL, tick } from './chart';

type Detail = NonNullable<Process['detail']>;

export function Histogram({ detail: { bins, low, high, unit } }: { detail: Detail }): ReactNode {
  const { say } = useVoice();
  const data = bins.map(({ from, to, count }) => ({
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
    <Chart title={say('chart.histogram')} data={data} x={x} y={{ title: say('quality.runs'), allowDecimals: false }}>
      {bins.map(
        ({ from, to, count }) =>
          count > 0 && (
            <ReferenceArea
              key={from}
              x1={from}
              x2={to}
              y1={0}
              y2={count}
              fill={COLOURS.x}
              fillOpacity={0.9}
              stroke={COLOURS.x}
            />
          ),
      )}
      <Line dataKey="count" name={say('quality.runs')} stroke="none" dot={false} {...STILL} />
      {limitLine('x', low, say('chart.limit'))}
      {limitLine('x', high, say('chart.limit'))}
    </Chart>
  );
}

export function ControlCharts({ detail: { points, control, unit, count } }: { detail: Detail }): ReactNode {
  const { say, word } = useVoice();
  const router = useRouter();
  const data = points.map((point, i) => ({
    ...point,
    number: count - points.length + i + 1,
    about: point.rule
      ? say('chart.rule', { serial: point.serial, n: point.rule, rule: word(RULES[point.rule - 1].text) })
      : point.serial,
  }));
  const shared = {
    room: 88,
    data,
    x: { title: say('chart.runOrder'), dataKey: 'number', minTickGap: 24 },
    onPick: (index: number) => router.push(`/runs/${points[index].runId}`),
  };
  // A signal differs in shape as well as colour.
  const dotFor = (signals: (index: number) => boolean) =>
    function Dot({ cx, cy, index = 0 }: { cx?: number; cy?: number; index?: number }): ReactElement {
      if (typeof cx !== 'number' || typeof cy !== 'number') return <g key={index} />;
      return signals(index) ? (
        <rect key={index} x={cx - 4} y={cy - 4} width={8} height={8} fill={COLOURS.limit} />
      ) : (
        <circle key={index} cx={cx} cy={cy} r={2} fill={COLOURS.x} />
      );
    };
  return (
    <>
      <Chart
        title={say('chart.individualsMean', { n: rough(control.centre) })}
        {...shared}
        y={{ title: unit, ...axisOver([control.lower, control.upper, ...points.map(({ value }) => value)]) }}
      >
        <Line
          dataKey="value"
          name={say('term.valueHeading')}
          unit={` ${unit}`}
          stroke="#8fb6d6"
          dot={dotFor((i) => points[i].rule > 0)}
          {...STILL}
        />
        {limitLine('y', control.upper, say('chart.ucl'))}
        {limitLine('y', control.centre, '', COLOURS.plain)}
        {limitLine('y', control.lower, say('chart.lcl'))}
      </Chart>
      <Chart
        title={say('chart.movingRangeMean', { n: rough(control.meanRange) })}
        {...shared}
        height={170}
        y={{ title: unit, ...axisOver([0, control.upperRange, ...points.map(({ range }) => range)]) }}
      >
        <Line
          dataKey="range"
          name={say('chart.range')}
          unit={` ${unit}`}
          stroke="#8fb6d6"
          dot={dotFor((i) => (points[i].range ?? 0) > control.upperRange)}
          {...STILL}
        />
        {limitLine('y', control.upperRange, say('chart.ucl'))}
        {limitLine('y', control.meanRange, '', COLOURS.plain)}
      </Chart>
    </>
  );
}
