import { z } from 'zod';
import { setAt, weightsAt, type Calibration } from '../calibration';
import { quadraticForm } from '../maths/linear-algebra';
import { matrixOf, offsetOf, sensitivity } from '../models';
import { largest } from '../maths/statistics';
import { invert, MG_PER_G, sphereLattice, subtract, tangents, transform, type Vec3 } from '../maths/vector';

/** Multiplies a standard uncertainty into a 95 % interval. */
export const COVERAGE_95 = 1.96;
/**
 * The worst error on the sphere has many chances to pass a bound that holds at any one point, so it takes wider factors.
 * These were set on simulated units, and the accuracy benchmark measures how many stay within them.
 */
const WORST_95 = { radial: 2.9, vector: 2.3 };
/** The cubic term at 1 g that is assumed of a MEMS accelerometer, until its own is known. */
export const USUAL_NON_LINEARITY_MG = 2.5;
const SPHERE = sphereLattice(200);

export const uncertaintySchema = z.object({
  /** The standard uncertainty of each coefficient. */
  coefficients: z.array(z.number()),
  covariance: z.array(z.array(z.number())),
  /** The cubic term that was allowed for, and for each axis how that much of it moves each coefficient. */
  nonLinearity: z.object({ sigmaMg: z.number(), shifts: z.array(z.array(z.number())) }).optional(),
  /** The error in length that 95 % of such units stay within at every orientation, at the worst temperature. */
  worstRadialMg: z.number(),
  /** The same for the whole vector. */
  worstVectorMg: z.number(),
  /** What those two do not count. */
  leftOut: z.array(z.string()).optional(),
});
export type Uncertainty = z.infer<typeof uncertaintySchema>;

export interface PredictedError {
  radialG: number;
  /** Both directions together. In g, which at 1 g is also radians. */
  tangentialG: number;
}

/** Gives the standard uncertainty of the calibrated reading for any true direction, at one temperature. */
export function errorPredictor(
  calibration: Calibration,
  covariance: number[][],
  temperatureC?: number,
  nonLinearity?: Uncertainty['nonLinearity'],
): (gravity: Vec3) => PredictedError {
  const set = setAt(calibration, temperatureC);
  const weights = weightsAt(calibration, temperatureC);
  const toReading = invert(matrixOf(set));
  return (gravity) => {
    const u = transform(toReading, subtract(gravity, offsetOf(set)));
    const cubes = u.map((value) => value ** 3);
    const variance = (direction: Vec3): number => {
      const slopes = sensitivity(u, direction, set.length);
      const all = weights.length === 1 ? slopes : weights.flatMap((weight) => slopes.map((slope) => slope * weight));
      let total = quadraticForm(all, covariance);
      // The covariance counts how a cubic term moves the coefficients. It bends the reading too, which partly undoes that.
      nonLinearity?.shifts.forEach((shifts, axis) => {
        let moved = 0;
        for (let i = 0; i < shifts.length; i++) moved += shifts[i] * all[i];
        const bent = (nonLinearity.sigmaMg / MG_PER_G) * direction[axis] * cubes[axis];
        total += bent * (bent + 2 * moved);
      });
      return Math.max(0, total);
    };
    const [first, second] = tangents(gravity);
    return { radialG: Math.sqrt(variance(gravity)), tangentialG: Math.sqrt(variance(first) + variance(second)) };
  };
}

export function uncertaintyOf(
  calibration: Calibration,
  covariance: number[][],
  nonLinearity?: Uncertainty['nonLinearity'],
): Uncertainty {
  const { thermal } = calibration;
  const temperaturesC = thermal ? [thermal.minC, (thermal.minC + thermal.maxC) / 2, thermal.maxC] : [undefined];
  const errors = temperaturesC.flatMap((t) => SPHERE.map(errorPredictor(calibration, covariance, t, nonLinearity)));
  const bound = (sizes: number[]): number => MG_PER_G * largest(sizes);
  const worstRadialMg = WORST_95.radial * bound(errors.map(({ radialG }) => radialG));
  const wholeMg = WORST_95.vector * bound(errors.map(({ radialG, tangentialG }) => Math.hypot(radialG, tangentialG)));
  return {
    coefficients: covariance.map((row, i) => Math.sqrt(Math.max(0, row[i]))),
    covariance,
    ...(nonLinearity && { nonLinearity }),
    worstRadialMg,
    // The vector's factor is the smaller one, but a vector is never out by less than its length is.
    worstVectorMg: Math.max(wholeMg, worstRadialMg),
  };
}

/** The standard uncertainty of each figure that `derive` works out from the coefficients. */
export function propagate(
  coefficients: number[],
  covariance: number[][],
  derive: (coefficients: number[]) => number[],
): number[] {
  const step = 1e-7;
  const values = derive(coefficients);
  const nudged = coefficients.map((value, i) => derive(coefficients.with(i, value + step)));
  return values.map((value, figure) => {
    const slopes = nudged.map((moved) => (moved[figure] - value) / step);
    return Math.sqrt(Math.max(0, quadraticForm(slopes, covariance)));
  });
}
