import { FRAMES, permute, type Frame } from '../calibration/frames';
import type { Angles } from '../calibration/fixtures/pose-sets';
import {
  cross,
  dot,
  normalise,
  RAD_PER_DEG,
  scale,
  subtract,
  transpose,
  type Mat3,
  type Vec3,
} from '../calibration/maths/vector';

// Pitch and roll by the conventions of NXP AN4709, from gravity in the frame's own axes.

/** Within this of the vertical, one angle is ill-defined, and is drawn towards 0 or 180° (AN3461, equation 38). */
const NEAR_VERTICAL = Math.sin(10 * RAD_PER_DEG);
const STEADYING = 0.02;
/** There, the unit counts as turned over only once z has passed this, so that noise cannot flip it. */
const TURN_OVER_G = 0.03;

/** One angle follows from a single axis and spans ±90°. The other goes all the way round. */
function twoAngles(axial: number, across: number, z: number, side: number): [limited: number, full: number] {
  const radius = Math.hypot(across, z);
  const pull = STEADYING * Math.max(0, 1 - radius / NEAR_VERTICAL) * axial ** 2;
  const steadyZ = pull > 0 ? side * Math.sqrt(z * z + pull) : z;
  return [Math.atan2(axial, radius) / RAD_PER_DEG, Math.atan2(across, steadyZ) / RAD_PER_DEG];
}

/** `g` is of length 1, in the frame's axes. `side` is 1 while the unit is face up, and -1 while it is face down. */
export function anglesIn(frame: Frame, [x, y, z]: Vec3, side?: number): Angles {
  const up = frame === 'windows' ? -z : z;
  const face = side ?? (up < 0 ? -1 : 1);
  if (frame === 'ned') {
    const [pitchDeg, rollDeg] = twoAngles(-x, y, up, face);
    return { pitchDeg, rollDeg };
  }
  const [axialDeg, fullDeg] = frame === 'android' ? twoAngles(x, -y, up, face) : twoAngles(-y, x, up, face);
  if (frame === 'android') return { pitchDeg: fullDeg, rollDeg: axialDeg };
  // Windows turns in the same order as NED, but gives the whole circle to pitch.
  if (Math.abs(fullDeg) <= 90) return { pitchDeg: axialDeg, rollDeg: fullDeg };
  return { pitchDeg: (axialDeg < 0 ? -180 : 180) - axialDeg, rollDeg: fullDeg - Math.sign(fullDeg) * 180 };
}

/** The rotation whose third column is `z`, and whose first is nearest to `x`. */
function rotationWith(x: Vec3, z: Vec3): Mat3 {
  const third = normalise(z);
  const first = normalise(subtract(x, scale(third, dot(x, third))));
  return transpose([first, cross(third, first), third]);
}

/** From the level frame to the unit's, with no yaw. */
function orientationMatrix(frame: Frame, g: Vec3, { pitchDeg, rollDeg }: Angles): Mat3 {
  const pitch = pitchDeg * RAD_PER_DEG;
  const roll = rollDeg * RAD_PER_DEG;
  const { sin, cos } = Math;
  if (frame === 'ned') return rotationWith([cos(pitch), sin(pitch) * sin(roll), sin(pitch) * cos(roll)], g);
  if (frame === 'android') return rotationWith([cos(roll), sin(roll) * sin(pitch), -sin(roll) * cos(pitch)], g);
  return rotationWith([cos(roll), 0, sin(roll)], scale(g, -1));
}

/** A second-order Butterworth low-pass filter, which starts settled on its first value. */
function lowPass(cutoffHz: number, rateHz: number): (value: number) => number {
  const k = Math.tan(Math.PI * Math.min(cutoffHz / rateHz, 0.25));
  const norm = 1 + Math.SQRT2 * k + k * k;
  const b = (k * k) / norm;
  const a1 = (2 * (k * k - 1)) / norm;
  const a2 = (1 - Math.SQRT2 * k + k * k) / norm;
  let past: number[] | undefined;
  return (value) => {
    const [x1, x2, y1, y2] = past ?? [value, value, value, value];
    const out = b * (value + 2 * x1 + x2) - a1 * y1 - a2 * y2;
    past = [value, x1, out, y1];
    return out;
  };
}

export interface Attitude extends Angles {
  matrix: Mat3;
}

/**
 * Follows gravity, given in the product's frame. The matrix is filtered, and not the angles, because an angle that wraps
 * from 180° to -180° would be filtered through 0°.
 */
export function attitudeFilter(frame: Frame, cutoffHz: number, rateHz: number): (gravity: Vec3) => Attitude {
  const filters = Array.from({ length: 9 }, () => lowPass(cutoffHz, rateHz));
  let side = 1;
  return (gravity) => {
    const unit = normalise(gravity);
    if (Math.abs(unit[2]) > TURN_OVER_G) side = Math.sign(unit[2]);
    const g = permute(FRAMES[frame], unit);
    const [x, , z] = transpose(orientationMatrix(frame, g, anglesIn(frame, g, side))).map(
      (column, j) => column.map((value, i) => filters[3 * j + i](value)) as Vec3,
    );
    const filtered = scale(normalise(z), frame === 'windows' ? -1 : 1);
    return { matrix: rotationWith(x, z), ...anglesIn(frame, filtered, side) };
  };
}
