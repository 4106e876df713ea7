import { nearestRotation } from './maths/linear-algebra';
import { matrixOf, offsetOf } from './models';
import {
  invert,
  MG_PER_G,
  multiply,
  RAD_PER_DEG,
  scale,
  transform,
  transpose,
  vec3,
  type Mat3,
  type Vec3,
} from './maths/vector';

/** What a set says about the raw sensor, in a data sheet's terms and the product's axes. */
export interface SensorErrors {
  offsetMg: Vec3;
  gainPercent: Vec3;
  /** The xy, xz and yz terms that remain once the mounting rotation is taken out. */
  crossAxisPercent: Vec3;
  /** How far the chip is turned from the recipe's mounting. */
  mountingDeg: number;
}

export function sensorErrors(set: number[]): SensorErrors {
  const response = invert(matrixOf(set));
  // The polar decomposition parts the chip's own errors from how it was soldered. A flipped axis shows as -200 % gain.
  const turn = nearestRotation(response);
  const stretch = multiply(response, transpose(turn));
  return {
    offsetMg: scale(transform(response, offsetOf(set)), -MG_PER_G),
    gainPercent: vec3((axis) => 100 * (stretch[axis][axis] - 1)),
    crossAxisPercent: [100 * stretch[0][1], 100 * stretch[0][2], 100 * stretch[1][2]],
    mountingDeg: turnDeg(turn),
  };
}

const turnDeg = (turn: Mat3): number =>
  Math.acos(Math.max(-1, Math.min(1, (turn[0][0] + turn[1][1] + turn[2][2] - 1) / 2))) / RAD_PER_DEG;

/** How far the chip is turned in one set from where it is in another. */
export const mountingChangeDeg = (from: number[], to: number[]): number =>
  turnDeg(nearestRotation(multiply(matrixOf(to), invert(matrixOf(from)))));
