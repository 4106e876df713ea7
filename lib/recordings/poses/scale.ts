import type { Scaling } from '../../calibration/calibration';
import { fitSphere, type Sphere } from '../../calibration/fitting/ellipsoid';
import { SAME_AXES } from '../../calibration/frames';
import { STANDARD_GRAVITY_M_PER_S2 } from '../../calibration/gravity';
import { best, largest, median, rms, smallest, sum } from '../../calibration/maths/statistics';
import { centroid, distance, dot, length, scale, subtract, vec3, type Vec3 } from '../../calibration/maths/vector';
import { PlumblineError } from '../../core/errors';

/** Points on a sphere miss it by less than this share of its radius. A cloud of noise misses by a third. */
const SPHERE_MISFIT = 0.1;
/** How far a real sensor's gain may be from a round figure. */
const GAIN_TOLERANCE = 0.1;

const nearestPowerOfTwo = (value: number): number => 2 ** Math.round(Math.log2(value));

/** `reading = centre + radius · truth`, where the true directions differ enough to tell the two apart. */
function againstTruth(points: Vec3[], truths: Vec3[]): Sphere | null {
  const middle = centroid(points);
  const meanTruth = centroid(truths);
  const spread = truths.map((truth) => subtract(truth, meanTruth));
  const spreadSquares = sum(spread.map((one) => dot(one, one)));
  if (spreadSquares < 0.05 * truths.length) return null;
  // Sizes, not a regression, so that a swapped or flipped axis still gives the scale.
  const radius = Math.sqrt(sum(points.map((point) => distance(point, middle) ** 2)) / spreadSquares);
  return radius > 0 ? { centre: subtract(middle, scale(meanTruth, radius)), radius } : null;
}

/** Unsigned counts, and volts, sit about a mid-scale that is the same on every axis. */
export const isMidScale = (point: Vec3): boolean =>
  point.every((value) => value > 0 && Math.abs(value / point[0] - 1) < 0.2);

function spreadOf(points: Vec3[]): number {
  const middle = centroid(points);
  return rms(points.map((point) => distance(point, middle)));
}

/** A logger that prints a signed register as unsigned turns -1 into 65535. No matrix can undo that. */
export function refuseWrapped(points: Vec3[]): void {
  const values = points.flat();
  const bits = Math.ceil(Math.log2(largest(values) + 1));
  const modulus = 2 ** bits;
  if (smallest(values) < 0 || bits < 8 || largest(values) < 0.9 * modulus || smallest(values) > 0.2 * modulus) return;
  // Read rightly, the readings lie together. Wrapped, they are torn apart at zero.
  const signed = points.map((point) => vec3((axis) => point[axis] - (point[axis] >= modulus / 2 ? modulus : 0)));
  if (spreadOf(signed) > 0.8 * spreadOf(points)) return;
  const cure = `Subtract ${modulus} from every reading of ${modulus / 2} or more, or give --signed-bits ${bits}`;
  throw new PlumblineError(
    'bad-input',
    `The readings look like signed ${bits}-bit counts that were logged as unsigned. ${cure}.`,
  );
}

function fromShape(points: Vec3[]): Sphere {
  const middle = centroid(points);
  const spread = spreadOf(points);
  const aboutZero: Sphere = { centre: [0, 0, 0], radius: median(points.map(length)) };
  // One pose, with its noise and drift, can look like a small sphere too.
  if (spread < 0.01 * length(middle)) return aboutZero;
  const sphere = fitSphere(points);
  if (sphere && spread > 0.2 * sphere.radius) {
    const misfit = median(points.map((point) => Math.abs(distance(point, sphere.centre) / sphere.radius - 1)));
    const usual = length(sphere.centre) < sphere.radius || isMidScale(sphere.centre) || spread > 0.1 * length(middle);
    if (usual && misfit < SPHERE_MISFIT) return sphere;
  }
  // About a mid-scale, poses lie close together as seen from zero, and not at a distance of 1 g.
  const share = spread / length(middle);
  const unsigned =
    isMidScale(middle) &&
    share > 0.04 &&
    share < 0.25 &&
    length(middle) > 1.3 &&
    Math.abs(length(middle) / STANDARD_GRAVITY_M_PER_S2 - 1) > GAIN_TOLERANCE;
  return unsigned ? { centre: middle, radius: spread } : aboutZero;
}

/** Works out the reading for 0 g and for 1 g, so that no guess is asked of the user. */
export function estimateScaling(points: Vec3[], truths: Vec3[] | null): Scaling {
  refuseWrapped(points);
  const { centre, radius } = (truths && againstTruth(points, truths)) ?? fromShape(points);
  if (!(radius > 1e-12)) throw new PlumblineError('undetermined', 'The readings are all zero.');
  const round = best(
    [1, STANDARD_GRAVITY_M_PER_S2, 1000, nearestPowerOfTwo(radius)],
    (one) => -Math.abs(Math.log(one / radius)),
  );
  const zero = vec3((axis) => {
    if (length(centre) < 0.5 * radius) return 0;
    const midScale = nearestPowerOfTwo(Math.abs(centre[axis]));
    return Math.abs(midScale - centre[axis]) < 0.25 * radius ? midScale : centre[axis];
  });
  return { zero, perG: Math.abs(radius / round - 1) < GAIN_TOLERANCE ? round : radius, axes: SAME_AXES };
}
