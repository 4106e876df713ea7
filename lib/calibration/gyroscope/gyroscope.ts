import { z } from 'zod';
import { calibrationSchema, type Calibration, type Scaling } from '../calibration';
import type { Frame } from '../frames';
import { STANDARD_GRAVITY_M_PER_S2 } from '../gravity';
import { nearestRotation } from '../maths/linear-algebra';
import { best, largest, rms } from '../maths/statistics';
import {
  angleDeg,
  centroid,
  IDENTITY,
  invert,
  multiply,
  RAD_PER_DEG,
  scale,
  subtract,
  transform,
  vec3,
  vec3Schema,
  type Mat3,
  type Vec3,
} from '../maths/vector';
import { IDENTITY_SET, matrixOf, offsetOf } from '../models';
import type { Thermal } from '../thermal';
import { fitBias, usualScatter, type Bias, type StillRates } from './bias';
import { EVERY_TERM, fitMatrix, SCALE_ALONE, type Freedoms, type MatrixFit } from './matrix';
import { missDeg, type Rest, type Turn } from './turn';

/** The worst of nine terms stays within this many of the largest standard uncertainty in 95 % of simulated units. */
const WORST_95 = 2.3;
/** Chi-squared with two degrees of freedom passes this about once in 270,000 turns. */
const DISAGREES = 25;
const LEAST_DISAGREEING_DEG = 0.3;
/** Of the turns. A gyroscope that disagrees with more is at fault itself. */
const MOST_DISAGREEING = 0.2;
/** A fit that misses by more has not found the gyroscope's axes. */
const MOST_MISS_DEG = 5;
/** The bias is taken from a turn's two ends, so only about this share of its spread over the poses is left within it. */
const SPREAD_IN_A_TURN = 0.3;

export const TURN_FAULTS = ['lost', 'clipped', 'long', 'disagrees'] as const;
export type TurnFault = (typeof TURN_FAULTS)[number];

export const gyroscopeSchema = z.object({
  /** As an accelerometer's, with 1 rad/s in place of 1 g, and in the axes of the calibrated accelerometer. */
  calibration: calibrationSchema,
  /** The nine terms, one scale for all three axes, or no more than the bias. */
  fitted: z.enum(['matrix', 'scale', 'bias']),
  uncertainty: z.object({
    coefficients: z.array(z.number()),
    /** What no term of the matrix is out by more than, in 95 % of such units. Null unless all nine were fitted. */
    worstPercent: z.number().nullable(),
    leftOut: z.array(z.string()),
  }),
  /** What timed the samples. An error in that clock is an error in scale. */
  clock: z.object({ source: z.enum(['station', 'sensor', 'file', 'given']), rateHz: z.number() }).nullable(),
  noiseDps: vec3Schema,
  turns: z.array(
    z.object({
      from: z.string(),
      to: z.string(),
      /** How far gravity's direction moved. */
      angleDeg: z.number(),
      /** How far the integrated rates miss the second pose: by this fit, and by one that never saw the turn. */
      missDeg: z.number().nullable(),
      unseenDeg: z.number().nullable(),
      leftOut: z.enum(TURN_FAULTS).nullable(),
    }),
  ),
});
export type Gyroscope = z.infer<typeof gyroscopeSchema>;

export interface GyroPose {
  name: string;
  rest: Rest;
  still: StillRates;
}

export interface GyroTurn {
  from: GyroPose;
  to: GyroPose;
  /** Every sample between them, in nominal rad/s. */
  rates: Vec3[];
  /** Where a unit may stir within a pose: how much of each sample lies between the two poses' mean directions. */
  shares?: number[];
  fault: TurnFault | null;
}

export interface GyroOptions {
  scaling: Scaling;
  /** The accelerometer's. */
  frame: Frame;
  clock: Gyroscope['clock'];
  /** Of the clock's rate, as a share. */
  clockSigma?: number;
  thermal: Thermal | null;
  /** Trust the poses' uncertainties, or take their size from the misses. */
  noise: 'stated' | 'scatter';
  start?: Mat3;
  /** Fit one scale where the turns do not determine the nine terms. */
  orScale?: boolean;
}

/** A turn with the bias near its ends taken off. */
export function unbiased({ from, to, rates, shares }: GyroTurn, bias: Bias, rateHz: number): Turn {
  const near = centroid([from.still, to.still].map(bias.near));
  const periodS = 1 / rateHz;
  const turning = rates.map((rate, i) => scale(subtract(rate, near), shares?.[i] ?? 1));
  const wander = rms([...from.still.scatter, ...to.still.scatter]) * Math.sqrt(rates.length);
  const noise = Math.hypot(wander, SPREAD_IN_A_TURN * bias.spread * rates.length);
  return { from: from.rest, to: to.rest, rates: turning, periodS, noiseRad: noise * periodS };
}

/** The turn that disagrees with the others by more than chance; -1 if none does. */
function disagreeing({ unseen, chiSquared, redundancy }: MatrixFit): number {
  const worst = best(unseen, (one) => one?.chiSquared ?? 0);
  if (!worst || redundancy < 6 || worst.missDeg < LEAST_DISAGREEING_DEG) return -1;
  const others = Math.max(1, (chiSquared - worst.chiSquared) / (redundancy - 2));
  return worst.chiSquared > DISAGREES * others ? unseen.indexOf(worst) : -1;
}

function fitAgreeing(all: Turn[], start: Mat3, freedoms: Freedoms): { fit: MatrixFit; used: Turn[] } | null {
  for (let used = all; ;) {
    const fit = fitMatrix(used, start, freedoms);
    if (!fit) return null;
    const odd = all.length - used.length + 1 <= MOST_DISAGREEING * all.length ? disagreeing(fit) : -1;
    if (odd < 0) return { fit, used };
    used = used.toSpliced(odd, 1);
  }
}

/** Nothing is assumed for what the model cannot follow. Where there is any, the misses show it, and the uncertainty grows. */
function growthOf({ chiSquared, redundancy }: MatrixFit, noise: GyroOptions['noise']): number {
  const least = noise === 'stated' || redundancy < 6 ? 1 : 0;
  return redundancy > 0 ? Math.max(least, chiSquared / redundancy) : 1;
}

/** The matrix is the same at every temperature, and only the bias moves. */
export function gyroCalibration(
  matrix: Mat3,
  sigmas: number[],
  bias: Bias,
  { scaling, frame, thermal }: GyroOptions,
): { calibration: Calibration; sigmas: number[] } {
  const whole = (set: number): number => Number(set === 0 || thermal?.kind === 'piecewise');
  const ofSet = (terms: number[], set: number): number[] => terms.map((term) => (whole(set) ? term : 0));
  return {
    calibration: {
      model: 'linear12',
      scaling,
      // Android's axes are Windows's. Only its accelerometer's sign differs.
      frame: frame === 'android' ? 'windows' : frame,
      thermal,
      coefficients: bias.sets.flatMap((rate, set) => [
        ...ofSet(matrix.flat(), set),
        ...scale(transform(matrix, rate), -1),
      ]),
      gravityMPerS2: STANDARD_GRAVITY_M_PER_S2,
    },
    sigmas: bias.sigmas.flatMap((sigma, set) => [
      ...ofSet(sigmas, set),
      ...matrix.map((row) => Math.hypot(...row.map((term, axis) => term * sigma[axis]))),
    ]),
  };
}

const leftOutOf = (fitted: Gyroscope['fitted'], { thermal, clock }: GyroOptions): string[] => [
  ...{ matrix: [], scale: ['misalignment and the differences between the scales'], bias: ['scale and misalignment'] }[
    fitted
  ],
  ...(fitted === 'bias' || clock?.source === 'station' ? [] : ['any error of the clock that timed the samples']),
  thermal ? 'drift of the scale with temperature' : 'drift with temperature',
  "non-linearity, the Earth's rotation (0.004 °/s), ageing and hysteresis",
];

/** The bias from the still poses, and as much of the matrix as the turns between them determine. */
export function fitGyroscope(stills: StillRates[], turns: GyroTurn[], options: GyroOptions): Gyroscope {
  const { clock, clockSigma = 0, start = IDENTITY, noise } = options;
  const bias = fitBias(stills, options.thermal);
  const sound = new Map(
    turns.flatMap((turn) => (clock && !turn.fault ? [[turn, unbiased(turn, bias, clock.rateHz)]] : [])),
  );
  const attempt = (freedoms: Freedoms): ReturnType<typeof fitAgreeing> => {
    const found = fitAgreeing([...sound.values()], start, freedoms);
    const misses = found?.used.map((turn) => missDeg(turn, found.fit.matrix)) ?? [];
    return noise === 'stated' || rms(misses) < MOST_MISS_DEG ? found : null;
  };
  const whole = attempt(EVERY_TERM);
  const { fit, used = [] } = whole ?? (options.orScale ? attempt(SCALE_ALONE) : null) ?? {};
  const fitted = whole ? 'matrix' : fit ? 'scale' : 'bias';
  const matrix = fit?.matrix ?? IDENTITY;
  const termSigmas = matrix
    .flat()
    .map((term, i) => (fit ? Math.sqrt(growthOf(fit, noise) * fit.covariance[i][i] + (clockSigma * term) ** 2) : 0));
  const { calibration, sigmas } = gyroCalibration(matrix, termSigmas, bias, options);
  return {
    calibration,
    fitted,
    uncertainty: {
      coefficients: sigmas,
      worstPercent: whole && 100 * WORST_95 * largest(termSigmas),
      leftOut: leftOutOf(fitted, options),
    },
    clock,
    noiseDps: scale(usualScatter(stills), 1 / RAD_PER_DEG),
    turns: turns.map((one) => {
      const turn = sound.get(one);
      const at = turn ? used.indexOf(turn) : -1;
      return {
        from: one.from.name,
        to: one.to.name,
        angleDeg: angleDeg(one.from.rest.gravity, one.to.rest.gravity),
        missDeg: turn && fit ? missDeg(turn, matrix) : null,
        unseenDeg: fit?.unseen[at]?.missDeg ?? null,
        leftOut: one.fault ?? (fit && at < 0 ? 'disagrees' : null),
      };
    }),
  };
}

export interface GyroErrors {
  biasDps: Vec3;
  gainPercent: Vec3;
  /** The largest response of one axis to a turn about another of the chip's. */
  misalignmentPercent: number;
}

/** What a set says about the raw gyroscope, in a data sheet's terms. How the chip was soldered, which its accelerometer's set shows, is taken out. */
export function gyroErrors(set: number[], accelerometer: number[] = IDENTITY_SET): GyroErrors {
  const response = multiply(invert(matrixOf(set)), nearestRotation(matrixOf(accelerometer)));
  return {
    biasDps: scale(transform(invert(matrixOf(set)), offsetOf(set)), -1 / RAD_PER_DEG),
    gainPercent: vec3((axis) => 100 * (response[axis][axis] - 1)),
    misalignmentPercent: 100 * largest(response.flatMap((row, axis) => row.toSpliced(axis, 1).map(Math.abs))),
  };
}
