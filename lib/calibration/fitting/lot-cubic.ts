import { rms, sum } from '../maths/statistics';
import { centroid, distance, MG_PER_G, vec3, type Vec3 } from '../maths/vector';
import { CUBIC_AT } from '../models';
import type { Fit } from './fit';

/** Fewer cannot tell what a lot shares from what its units have alone. */
export const LEAST_LOT_UNITS = 3;

/** One unit's cubic terms, as the calibration has them, and the standard uncertainty of each. */
export interface UnitCubic {
  mg: Vec3;
  uncertaintyMg: Vec3;
}

export interface LotCubic {
  cubicMg: Vec3;
  /** The standard deviation of the cubic term that a unit of the lot still has, once that is corrected. */
  leftMg: number;
}

export function cubicOf({ calibration, uncertainty }: Fit): UnitCubic {
  const inMg = (values: number[]): Vec3 => vec3((axis) => MG_PER_G * values[CUBIC_AT + axis]);
  return { mg: inMg(calibration.coefficients), uncertaintyMg: inMg(uncertainty.coefficients) };
}

/** The non-linearity that some units of one lot share. Null if they are too few, or if correcting it would not help. */
export function lotCubicOf(units: UnitCubic[]): LotCubic | null {
  const count = units.length;
  if (count < LEAST_LOT_UNITS) return null;
  const cubicMg = centroid(units.map(({ mg }) => mg));
  // The scatter counts the error of each measurement too, which errs on the safe side.
  const freedom = 3 * (count - 1);
  const scatterMg = Math.sqrt(sum(units.map(({ mg }) => distance(mg, cubicMg) ** 2)) / (freedom - 2));
  const leftMg = scatterMg * Math.sqrt(1 + 1 / count);
  return leftMg < rms(units.flatMap(({ mg }) => mg)) ? { cubicMg, leftMg } : null;
}
