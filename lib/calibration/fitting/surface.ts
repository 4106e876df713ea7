import { setAt } from '../calibration';
import type { Fit } from './fit';
import { evaluate, matrixOf, offsetOf } from '../models';
import { COVERAGE_95, errorPredictor } from './uncertainty';
import {
  angleDeg,
  dot,
  invert,
  length,
  MG_PER_G,
  RAD_PER_DEG,
  sphereLattice,
  subtract,
  transform,
  type Vec3,
} from '../maths/vector';

export type Quantity = 'radial' | 'tilt';

/** An error at any true direction: in mg if radial, in degrees if tilt. NaN where nothing is known. */
export type Surface = (gravity: Vec3) => number;

type Fitted = Pick<Fit, 'calibration' | 'uncertainty'>;

/** What the fit says that the raw sensor does. */
export function rawSurface({ calibration }: Fitted, quantity: Quantity, temperatureC?: number): Surface {
  const set = setAt(calibration, temperatureC);
  const toReading = invert(matrixOf(set));
  return (gravity) => {
    let u = transform(toReading, subtract(gravity, offsetOf(set)));
    // Two corrections take in a cubic term.
    for (let i = 0; i < 2; i++) u = subtract(u, transform(toReading, subtract(evaluate(set, u), gravity)));
    return quantity === 'radial' ? MG_PER_G * (length(u) - 1) : angleDeg(u, gravity);
  };
}

/** The 95 % uncertainty of the calibrated reading. It is no measured error: a model compared with itself has none. */
export function uncertaintySurface(
  { calibration, uncertainty }: Fitted,
  quantity: Quantity,
  temperatureC?: number,
): Surface {
  const predict = errorPredictor(calibration, uncertainty.covariance, temperatureC);
  return (gravity) => {
    const { radialG, tangentialG } = predict(gravity);
    return COVERAGE_95 * (quantity === 'radial' ? MG_PER_G * radialG : tangentialG / RAD_PER_DEG);
  };
}

const REACH_COS = Math.cos(15 * RAD_PER_DEG);

/** The error that was measured at the nearest pose. Nothing is made up for directions that no pose came near. */
export function measuredSurface(directions: Vec3[], errors: number[]): Surface {
  return (gravity) => {
    let nearest = REACH_COS;
    let error = NaN;
    for (let i = 0; i < directions.length; i++) {
      const cos = dot(directions[i], gravity);
      if (cos > nearest) {
        nearest = cos;
        error = errors[i];
      }
    }
    return error;
  };
}

/** How far the uncalibrated unit's reading is from gravity, in its worst direction. */
export function worstRawMg(fit: Fitted): number {
  const [radial, tilt] = (['radial', 'tilt'] as const).map((quantity) => rawSurface(fit, quantity));
  const errorMg = (gravity: Vec3): number => {
    const size = 1 + radial(gravity) / 1000;
    return 1000 * Math.sqrt(Math.max(0, 1 + size ** 2 - 2 * size * Math.cos((tilt(gravity) * Math.PI) / 180)));
  };
  return Math.max(...sphereLattice(2000).map(errorMg));
}
