import { FLAT } from '../calibration/fixtures/pose-sets';
import { angleDeg, length, RAD_PER_DEG, type Vec3 } from '../calibration/maths/vector';

export interface Inclination {
  angleDeg: number;
  /** The turn that moves the reading by one step. */
  resolutionDeg: number;
}

/** How far x points below level, from x alone and from x and z; and how far the unit is from flat, from all three. */
export function inclinations(g: Vec3, stepG: number): Record<'one' | 'two' | 'three', Inclination> {
  const asinDeg = (value: number): number => Math.asin(Math.max(-1, Math.min(1, value))) / RAD_PER_DEG;
  const [x, , z] = g;
  // One axis is at its bluntest when it points straight down.
  const from = Math.min(Math.abs(x), 1 - stepG);
  return {
    one: { angleDeg: asinDeg(x), resolutionDeg: asinDeg(from + stepG) - asinDeg(from) },
    two: { angleDeg: Math.atan2(x, z) / RAD_PER_DEG, resolutionDeg: asinDeg(stepG / Math.hypot(x, z)) },
    three: { angleDeg: angleDeg(g, FLAT), resolutionDeg: asinDeg(stepG / length(g)) },
  };
}

export type LowerEdge = 'front' | 'back' | 'left' | 'right';

/** The edge that a screen would put its text along (NXP AN3461, section 6). Between the zones, it stays as it was. */
export function lowerEdge([x, y, z]: Vec3, before: LowerEdge | null): LowerEdge | null {
  if (Math.abs(z) >= 0.5) return before;
  if (Math.abs(x) > 0.5 && Math.abs(y) < 0.4) return x > 0 ? 'front' : 'back';
  if (Math.abs(y) > 0.5 && Math.abs(x) < 0.4) return y > 0 ? 'right' : 'left';
  return before;
}
