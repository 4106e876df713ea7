import type { ReactElement } from 'react';
import { COLOURS } from './chart';

/** A line's dots. A signal differs in shape as well as colour. */
export const dotsWith = (signals: (index: number) => boolean) =>
  function Dot({ cx, cy, index = 0 }: { cx?: number; cy?: number; index?: number }): ReactElement {
    if (typeof cx !== 'number' || typeof cy !== 'number') return <g key={index} />;
    return signals(index) ? (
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
