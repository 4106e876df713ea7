import { z } from 'zod';
import { conditionNumber, solveLeastSquares } from '../maths/linear-algebra';
import { largest, mean, rms, smallest } from '../maths/statistics';
import { RAD_PER_DEG } from '../maths/vector';

/** The cosine and sine outputs of an angle sensor, as shares of its supply. */
export const pointSchema = z.tuple([z.number(), z.number()]);
export type Point = z.infer<typeof pointSchema>;

const MID_SUPPLY = 0.5;
const MAX_CONDITION = 100;
const SECTORS = 36;
/** A smaller figure than this is noise, not a turn. */
const MIN_SPAN = 0.03;

/** `cos = centre₀ + amplitude₀ · cos θ`, and `sin = centre₁ + amplitude₁ · sin(θ + phase)`. */
export const ellipseSchema = z.object({
  centre: pointSchema,
  amplitude: pointSchema,
  phaseDeg: z.number(),
  /** Scatter about the ellipse, as a share of its size. */
  residual: z.number(),
});
export type Ellipse = z.infer<typeof ellipseSchema>;

/** The point on the unit circle that an output stands for. */
function corrected({ centre, amplitude, phaseDeg }: Omit<Ellipse, 'residual'>, point: Point): Point {
  const [cos, skewed] = point.map((value, i) => (value - centre[i]) / amplitude[i]);
  return [cos, (skewed - cos * Math.sin(phaseDeg * RAD_PER_DEG)) / Math.cos(phaseDeg * RAD_PER_DEG)];
}

function boxOf(points: Point[]): { middle: number[]; half: number[] } {
  const ends = [0, 1].map((i) => [smallest, largest].map((end) => end(points.map((point) => point[i]))));
  return { middle: ends.map(mean), half: ends.map(([low, high]) => (high - low) / 2) };
}

/** The conic through the points by least squares; null if they do not determine an ellipse. */
export function fitEllipse(points: Point[]): Ellipse | null {
  const { middle, half } = boxOf(points);
  const rows = points.map((point) => {
    const [x, y] = point.map((value, i) => (value - middle[i]) / half[i]);
    return [x * x, x * y, y * y, x, y];
  });
  if (conditionNumber(rows) > MAX_CONDITION) return null;
  const [a, b, c, d, e] = solveLeastSquares(
    rows,
    rows.map(() => 1),
  ).solution;
  const determinant = 4 * a * c - b * b;
  const x = (b * e - 2 * c * d) / determinant;
  const y = (b * d - 2 * a * e) / determinant;
  const level = 1 + a * x * x + b * x * y + c * y * y;
  const shape = {
    centre: [middle[0] + half[0] * x, middle[1] + half[1] * y] as Point,
    amplitude: [
      half[0] * Math.sqrt((4 * c * level) / determinant),
      half[1] * Math.sqrt((4 * a * level) / determinant),
    ] as Point,
    phaseDeg: Math.asin(-b / (2 * Math.sqrt(a * c))) / RAD_PER_DEG,
  };
  const residual = rms(points.map((point) => Math.hypot(...corrected(shape, point)) - 1));
  return determinant > 0 && Number.isFinite(residual) ? { ...shape, residual } : null;
}

/**
 * The error of a plain arctangent about mid-supply at each degree of a turn, less its mean, which is only the magnet's zero.
 * It follows from the ellipse. With no reference encoder, an error that keeps the outputs on the ellipse cannot be seen.
 */
export function angleErrorsDeg({ centre, amplitude, phaseDeg }: Ellipse): number[] {
  const errors = Array.from({ length: 360 }, (_, degrees) => {
    const cos = centre[0] - MID_SUPPLY + amplitude[0] * Math.cos(degrees * RAD_PER_DEG);
    const sin = centre[1] - MID_SUPPLY + amplitude[1] * Math.sin((degrees + phaseDeg) * RAD_PER_DEG);
    return ((Math.atan2(sin, cos) / RAD_PER_DEG - degrees + 900) % 360) - 180;
  });
  const zero = mean(errors);
  return errors.map((error) => error - zero);
}

/** How much of a turn the points cover, from 0 to 1. */
export function turnCovered(points: Point[]): number {
  const { middle, half } = boxOf(points);
  if (!(smallest(half) > MIN_SPAN / 2)) return 0;
  const sectorOf = ([x, y]: Point): number =>
    Math.floor(
      (SECTORS * (Math.atan2((y - middle[1]) / half[1], (x - middle[0]) / half[0]) + Math.PI)) / (2 * Math.PI),
    ) % SECTORS;
  return new Set(points.map(sectorOf)).size / SECTORS;
}
