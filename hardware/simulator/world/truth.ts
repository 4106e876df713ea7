import {
  add,
  invert,
  mat3,
  MG_PER_G,
  multiply,
  RAD_PER_DEG,
  rotation,
  scale,
  transform,
  vec3,
  type Mat3,
  type Vec3,
} from '@/lib/calibration/maths/vector';
import type { Random } from './random';

/** Standard deviations over a population of units. */
export interface Population {
  gain: number;
  crossAxis: number;
  mountingDeg: number;
  offsetMg: number;
  /** At 1 g. */
  cubicMg: number;
  gainPerC: number;
  gainPerC2: number;
  offsetMgPerC: number;
  offsetMgPerC2: number;
}

/** The linear drifts are the MMA8451Q's typical ones. */
export const TYPICAL_UNITS: Population = {
  gain: 0.02,
  crossAxis: 0.005,
  mountingDeg: 1,
  offsetMg: 30,
  cubicMg: 0.3,
  gainPerC: 8e-5,
  gainPerC2: 5e-7,
  offsetMgPerC: 0.15,
  offsetMgPerC2: 0.003,
};

/** An ADXL202's offset is far too large to ignore, even for telling poses apart. */
export const DUTY_CYCLE_UNITS: Population = { ...TYPICAL_UNITS, gain: 0.04, offsetMg: 300 };

/** What one simulated sensor really does, in g and the product's axes. The station never sees it. */
export interface Truth {
  response: Mat3;
  offset: Vec3;
  cubic: Vec3;
  /** The terms in (T - 25 °C) and in its square. */
  gainDrift: [Vec3, Vec3];
  offsetDrift: [Vec3, Vec3];
  /** Times the data sheet's noise density. */
  noiseFactor: number;
}

export function drawTruth(random: Random, population: Population = TYPICAL_UNITS): Truth {
  const stretch = mat3((row, column) =>
    row === column ? 1 + random.normal(population.gain) : random.normal(population.crossAxis),
  );
  return {
    response: multiply(stretch, rotation(random.vector(population.mountingDeg * RAD_PER_DEG))),
    offset: random.vector(population.offsetMg / MG_PER_G),
    cubic: random.vector(population.cubicMg / MG_PER_G),
    gainDrift: [random.vector(population.gainPerC), random.vector(population.gainPerC2)],
    offsetDrift: [
      random.vector(population.offsetMgPerC / MG_PER_G),
      random.vector(population.offsetMgPerC2 / MG_PER_G),
    ],
    noiseFactor: 1 + random.normal(0.03),
  };
}

/** A unit that differs by `own` from the mean of its lot. */
export function withinLot(lot: Truth, own: Truth): Truth {
  const drift = (key: 'gainDrift' | 'offsetDrift'): [Vec3, Vec3] => [
    add(lot[key][0], own[key][0]),
    add(lot[key][1], own[key][1]),
  ];
  return {
    response: multiply(own.response, lot.response),
    offset: add(lot.offset, own.offset),
    cubic: add(lot.cubic, own.cubic),
    gainDrift: drift('gainDrift'),
    offsetDrift: drift('offsetDrift'),
    noiseFactor: own.noiseFactor,
  };
}

function linearPartAt(truth: Truth, temperatureC: number): { response: Mat3; offset: Vec3 } {
  const warmer = temperatureC - 25;
  const drift = ([linear, square]: [Vec3, Vec3], axis: number): number =>
    linear[axis] * warmer + square[axis] * warmer ** 2;
  return {
    response: mat3((row, column) => truth.response[row][column] * (1 + drift(truth.gainDrift, row))),
    offset: vec3((axis) => truth.offset[axis] + drift(truth.offsetDrift, axis)),
  };
}

/** The noiseless reading for a true gravity vector. */
export function respond(truth: Truth, gravity: Vec3, temperatureC: number = 25): Vec3 {
  const { response, offset } = linearPartAt(truth, temperatureC);
  const sensed = transform(response, gravity);
  return vec3((axis) => sensed[axis] + truth.cubic[axis] * sensed[axis] ** 3 + offset[axis]);
}

/** The twelve coefficients that undo the linear part of the truth exactly. */
export function trueCoefficients(truth: Truth, temperatureC: number = 25): number[] {
  const { response, offset } = linearPartAt(truth, temperatureC);
  const matrix = invert(response);
  return [...matrix.flat(), ...scale(transform(matrix, offset), -1)];
}

/** A tilt sensor's noiseless reading, in nominal radians. It grows faster than the angle, as AN1005's sensor does. */
export function respondToTilt({ response, offset, cubic }: Truth, rollRad: number): number {
  return offset[0] / 4 + response[0][0] * (rollRad + (0.35 + 30 * cubic[0]) * rollRad ** 3);
}

/** What the board's own iron does to a magnetometer, in the product's axes. Its die is turned a little too. */
export interface Iron {
  hardUt: Vec3;
  soft: Mat3;
}

export function drawIron(random: Random): Iron {
  const stretch = random.vector(0.04);
  const skew = random.vector(0.02);
  const symmetric = mat3((row, column) => (row === column ? 1 + stretch[row] : skew[row + column - 1]));
  return { hardUt: random.vector(30), soft: multiply(symmetric, rotation(random.vector(RAD_PER_DEG))) };
}

export const respondToField = ({ hardUt, soft }: Iron, fieldUt: Vec3): Vec3 => add(transform(soft, fieldUt), hardUt);
