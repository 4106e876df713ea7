import type { ReactElement } from 'react';
import { COLOURS } from './chart';

type DotProps = { cx?: number; cy?: number; index?: number; payload?: Record<string, unknown> };

/**
 * A line's dots. A point whose field of this name is set is a signal, and differs in shape as well as colour. A dot reads
 * its own point, because after a change of data Recharts draws the old points once more.
 */
export const dotsWith = (signal?: string) =>
  function Dot({ cx, cy, index, payload }: DotProps): ReactElement {
    if (typeof cx !== 'number' || typeof cy !== 'number') return <g key={index} />;
    return signal && payload?.[signal] ? (
      <rect key={index} x={cx - 4} y={cy - 4} width={8} height={8} fill={COLOURS.warning} />
    ) : (
      <circle key={index} cx={cx} cy={cy} r={2} fill={COLOURS.data} />
    );
  };

/** A control limit, which steps where the data's does. */
export const CONTROL_LIMIT = {
  type: 'step',
  stroke: COLOURS.warning,
  strokeDasharray: '6 3',
  dot: false,
  activeDot: false,
  isAnimationActive: false,
} as const;
