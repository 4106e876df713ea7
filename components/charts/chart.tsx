import type { ReactElement, ReactNode } from 'react';
import {
  CartesianGrid,
  ComposedChart,
  Legend,
  ReferenceLine,
  ResponsiveContainer,
  Tooltip,
  XAxis,
  YAxis,
  type XAxisProps,
  type YAxisProps,
} from 'recharts';
import { useVoice } from '#voice';
import { wallTime } from '@/lib/core/time-zone';
import type { Voice } from '@/lib/core/voice';

/**
 * Each colour has one meaning, here and in base.css. Green, red and amber are for a pass, a failure or its limit, and a
 * warning or its limit. Data never takes them.
 */
export const COLOURS = {
  pass: '#0a6e3a',
  fail: '#b3141f',
  warning: '#a85a00',
  data: '#0b5cad',
  x: '#0b5cad',
  y: '#0d8291',
  z: '#a8327f',
  plain: '#33465e',
  faint: '#66727f',
};
export const SERIES = [COLOURS.x, COLOURS.y, COLOURS.z, COLOURS.plain];
export const STILL = { isAnimationActive: false };

export const tick = (value: number): string => String(Number(value.toPrecision(4)));

interface Props<Point> {
  title: string;
  data: Point[];
  x: XAxisProps & { title: string };
  y: YAxisProps & { title: string };
  height?: number;
  /** At the right, for the labels of limits. */
  room?: number;
  legend?: boolean;
  /** Called with the point that was clicked. */
  onPick?(point: Point): void;
  children: ReactNode;
}

/** The frame that every chart shares: a title, labelled axes with units, and a value under the pointer. */
export function Chart<Point extends object>({
  title,
  data,
  x: { title: xTitle, ...x },
  y: { title: yTitle, ...y },
  height = 230,
  room = 16,
  legend,
  onPick,
  children,
}: Props<Point>): ReactNode {
  const { say, figure } = useVoice();
  const spelt = (name: string): string => (name === '°' ? say('chart.degrees') : name);
  const text = { fontSize: 12, fill: '#526071' };
  return (
    <figure aria-label={title}>
      <figcaption>{title}</figcaption>
      <ResponsiveContainer height={height}>
        <ComposedChart
          data={data}
          title={title}
          margin={{ top: 16, right: room, bottom: 16, left: 4 }}
          style={onPick && { cursor: 'pointer' }}
          onClick={({ activeIndex }) => {
            // Recharts may still hold an index into the data that it had before a filter changed.
            const point = data[Number(activeIndex ?? NaN)] as Point | undefined;
            if (point) onPick?.(point);
          }}
        >
          <CartesianGrid stroke="#e8ecf1" />
          <XAxis tick={text} label={{ ...text, value: spelt(xTitle), position: 'insideBottom', offset: -8 }} {...x} />
          <YAxis
            tick={text}
            tickFormatter={tick}
            width={64}
            label={{ ...text, value: spelt(yTitle), angle: -90, position: 'insideLeft', textAnchor: 'middle' }}
            {...y}
          />
          <Tooltip
            {...STILL}
            formatter={(value) => (typeof value === 'number' && !Number.isInteger(value) ? figure(value) : value)}
            labelFormatter={(label, points) => (points[0]?.payload as { about?: string } | undefined)?.about ?? label}
          />
          {legend && <Legend verticalAlign="top" height={24} itemSorter={null} />}
          {children}
        </ComposedChart>
      </ResponsiveContainer>
    </figure>
  );
}

/** A line across a chart, which is widened to show it. With no name it has no label. */
export function limitLine(
  axis: 'x' | 'y',
  value: number | null,
  name: string,
  colour: string = COLOURS.fail,
): ReactElement | null {
  if (value === null) return null;
  const label = {
    value: `${name} ${tick(value)}`,
    position: axis === 'y' ? 'right' : 'top',
    fontSize: 11,
    fill: colour,
  } as const;
  return (
    <ReferenceLine
      {...{ [axis]: value }}
      stroke={colour}
      strokeDasharray="6 3"
      ifOverflow="extendDomain"
      label={name ? label : undefined}
    />
  );
}

/** An upright line where something changed. */
export const markLine = (place: number, name: string, colour: string = COLOURS.faint): ReactElement => (
  <ReferenceLine
    key={place}
    x={place}
    stroke={colour}
    label={{ value: name, position: 'top', fontSize: 11, fill: colour }}
  />
);

/** For runs in their order, by their `place` in the list, labelled with their dates. */
export const dateAxis = (points: { at: string }[], { say, timeZone }: Voice): Props<object>['x'] => ({
  title: `${say('runs.started')} (${timeZone})`,
  dataKey: 'place',
  minTickGap: 32,
  tickFormatter: (place: number) => (points[place] ? wallTime(points[place].at, timeZone).slice(5, 16) : ''),
});

/** Round ends and ticks that take in all the values. */
export function axisOver(values: (number | null)[]): { domain: [number, number]; ticks: number[] } {
  const known = values.filter((value) => value !== null);
  const least = Math.min(...known);
  const most = Math.max(...known);
  const rough = (most - least || Math.abs(most) || 1) / 6;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((multiple) => multiple * power >= rough) ?? 10);
  const first = least === 0 ? 0 : Math.ceil(least / step) - 1;
  const last = Math.floor(most / step) + 1;
  return {
    domain: [first * step, last * step],
    ticks: Array.from({ length: last - first + 1 }, (_, i) => (first + i) * step),
  };
}
