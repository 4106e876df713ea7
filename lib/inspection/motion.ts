import { STANDARD_GRAVITY_M_PER_S2 } from '../calibration/gravity';
import { sum } from '../calibration/maths/statistics';
import { angleDeg, centroid, length, type Vec3 } from '../calibration/maths/vector';

/** Turning keeps the reading's length at 1 g, and moving does not. This band is HDK's, for the HAAM-326B. */
const MOVING_G = 0.18;
const TILTING_DEG = 0.5;
const FALLING_G = 0.3;
/** The swing of an arm lasts less than this. */
const SWING_SECONDS = 0.525;

export type Motion = 'still' | 'tilting' | 'moving';

export function motionOf(recent: Vec3[]): Motion {
  if (recent.some((g) => Math.abs(length(g) - 1) > MOVING_G)) return 'moving';
  const half = recent.length >> 1;
  const turnedDeg = half > 0 ? angleDeg(centroid(recent.slice(0, half)), centroid(recent.slice(half))) : 0;
  return turnedDeg > TILTING_DEG ? 'tilting' : 'still';
}

export interface Throw {
  falling: boolean;
  fallSeconds: number;
  /** From leaving the hand to the high point, as foretold by the swing. About 0 for a drop. */
  riseSeconds: number;
  heightM: number;
}

/**
 * Watches the reading's length for a throw straight up. What it exceeded 1 g by, summed over the swing, is the speed at
 * release in g·s, and so the time that gravity takes to stop it.
 */
export function throwWatcher(rateHz: number): (lengthG: number) => Throw | null {
  let swing: number[] = [];
  let last: Throw | null = null;
  return (lengthG) => {
    const falling = lengthG < FALLING_G;
    if (falling && !last?.falling) {
      const riseSeconds = Math.max(0, sum(swing) / rateHz);
      last = { falling, fallSeconds: 0, riseSeconds, heightM: (STANDARD_GRAVITY_M_PER_S2 * riseSeconds ** 2) / 2 };
    }
    swing = falling ? [] : [...swing, lengthG - 1].slice(-Math.ceil(SWING_SECONDS * rateHz));
    if (last?.falling) last = { ...last, falling, fallSeconds: last.fallSeconds + Number(falling) / rateHz };
    return last;
  };
}
