import { nearestRotation } from '@/lib/calibration/maths/linear-algebra';
import {
  add,
  mat3,
  multiply,
  RAD_PER_DEG,
  scale,
  transform,
  vec3,
  type Mat3,
  type Vec3,
} from '@/lib/calibration/maths/vector';
import type { Random } from './random';
import type { Truth } from './truth';
import type { World } from './world';

/** Standard deviations over units, from the data sheets of the LSM6DSO and the ICM-42688-P. */
const UNITS = { gain: 0.007, crossAxis: 0.004, biasDps: 0.8, biasDpsPerC: 0.01, biasDpsPerC2: 1e-4 };
const CUBIC_AT_RAD_PER_S = 1000 * RAD_PER_DEG;

/** What one simulated gyroscope really does, in rad/s and the product's axes. The station never sees it. */
export interface GyroTruth {
  response: Mat3;
  /** At 25 °C, then the terms in (T - 25 °C) and in its square. */
  bias: [Vec3, Vec3, Vec3];
  /** What gravity does to each axis. */
  perG: Mat3;
  cubic: Vec3;
  /** How many times its nominal rate the part samples at. */
  clockFactor: number;
}

/** It is on one die with the accelerometer, and so is soldered as crookedly. */
export function drawGyro(random: Random, accelerometer: Truth, { gyro }: World): GyroTruth {
  const stretch = mat3((row, column) =>
    row === column ? 1 + random.normal(UNITS.gain) : random.normal(UNITS.crossAxis),
  );
  const inRad = (dps: number): Vec3 => random.vector(dps * RAD_PER_DEG);
  return {
    response: multiply(stretch, nearestRotation(accelerometer.response)),
    bias: [inRad(UNITS.biasDps), inRad(UNITS.biasDpsPerC), inRad(UNITS.biasDpsPerC2)],
    perG: [inRad(gyro.dpsPerG), inRad(gyro.dpsPerG), inRad(gyro.dpsPerG)],
    cubic: random.vector(gyro.cubic / CUBIC_AT_RAD_PER_S ** 2),
    clockFactor: 1 + random.normal(gyro.clock),
  };
}

export const gyroBiasAt = ({ bias }: GyroTruth, temperatureC: number): Vec3 =>
  bias.map((term, power) => scale(term, (temperatureC - 25) ** power)).reduce(add);

/** The noiseless reading for a true rate. */
export function respondToTurn(truth: GyroTruth, rate: Vec3, gravity: Vec3, temperatureC: number): Vec3 {
  const sensed = transform(truth.response, rate);
  const atRest = add(gyroBiasAt(truth, temperatureC), transform(truth.perG, gravity));
  return vec3((axis) => sensed[axis] + truth.cubic[axis] * sensed[axis] ** 3 + atRest[axis]);
}
