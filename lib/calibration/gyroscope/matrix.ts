import { inverse, Matrix } from 'ml-matrix';
import { symmetricEigen } from '../maths/linear-algebra';
import { largest } from '../maths/statistics';
import { IDENTITY, mat3, RAD_PER_DEG, scale, tangents, type Mat3, type Vec3 } from '../maths/vector';
import { follow, type Followed, type Rest, type Turn } from './turn';

const MAX_ITERATIONS = 25;
const CONVERGED = 1e-9;
const MOST_STEP = 0.3;
/** Turns determine a term if an error in their ends is magnified no more than this in it. */
const MOST_MAGNIFIED = 12;
/** Below this share of a miss left over, the other turns say nothing about it. */
const MIN_FREEDOM = 0.005;

/** Each way in which the matrix may change, as its nine terms. */
export type Freedoms = number[][];
export const EVERY_TERM: Freedoms = Matrix.eye(9).to2DArray();
export const SCALE_ALONE: Freedoms = [IDENTITY.flat()];

export interface MatrixFit {
  matrix: Mat3;
  /** Of its nine terms, from the stated uncertainties. */
  covariance: number[][];
  chiSquared: number;
  redundancy: number;
  /** For each turn, how far a fit of the others misses it, and that in its own variances. Null if they cannot predict it. */
  unseen: ({ missDeg: number; chiSquared: number } | null)[];
}

const designOf = (followed: Followed[], freedoms: Freedoms): Matrix =>
  new Matrix(followed.flatMap(({ slopes }) => slopes)).mmul(new Matrix(freedoms).transpose());

/** How many times an error in the turns' ends is magnified in the worst combination of terms. */
export function magnification(turns: Turn[], matrix: Mat3 = IDENTITY, freedoms: Freedoms = EVERY_TERM): number {
  if (turns.length === 0) return Infinity;
  const followed = turns.map((turn) => follow(turn, matrix));
  return 1 / Math.sqrt(Math.max(0, symmetricEigen(designOf(followed, freedoms).gram())[0].value));
}

/** A pose's error is in the turn that ends there and the one that starts there, and the accelerometer's are in them all. */
function covarianceOfMisses(turns: Turn[], followed: Followed[]): Matrix {
  const none: Vec3 = [0, 0, 0];
  const effects = (errorAt: (rest: Rest) => Vec3): number[] =>
    turns.flatMap(({ from, to }, i) => followed[i].effectOf(errorAt(from), errorAt(to)));
  const rests = [...new Set(turns.flatMap(({ from, to }) => [from, to]))];
  const own = rests.flatMap((one) =>
    tangents(one.gravity).map((tangent) => effects((rest) => (rest === one ? scale(tangent, one.noiseRad) : none))),
  );
  const shared = rests[0].shifts.map((_, source) => effects(({ shifts }) => shifts[source]));
  const integrated = Matrix.diag(turns.flatMap(({ noiseRad }) => [noiseRad ** 2, noiseRad ** 2]));
  return new Matrix([...own, ...shared]).gram().add(integrated);
}

function leaveEachOut(weights: Matrix, design: Matrix, covariance: Matrix, misses: Matrix): MatrixFit['unseen'] {
  const weighted = weights.mmul(design);
  const left = Matrix.sub(weights, weighted.mmul(covariance).mmul(weighted.transpose()));
  const pulls = left.mmul(misses);
  return Array.from({ length: misses.rows / 2 }, (_, turn) => {
    const at = 2 * turn;
    const own = left.subMatrix(at, at + 1, at, at + 1);
    if (!(symmetricEigen(own)[0].value > MIN_FREEDOM * weights.get(at, at))) return null;
    const pull = pulls.subMatrix(at, at + 1, 0, 0);
    const miss = inverse(own).mmul(pull);
    return { missDeg: miss.norm() / RAD_PER_DEG, chiSquared: miss.dot(pull) };
  });
}

/** Generalised least squares, by Gauss-Newton from `start`. Null if the turns do not determine it, or it does not settle. */
export function fitMatrix(turns: Turn[], start: Mat3, freedoms: Freedoms = EVERY_TERM): MatrixFit | null {
  if (!(magnification(turns, start, freedoms) <= MOST_MAGNIFIED)) return null;
  const spread = new Matrix(freedoms);
  let matrix = start;
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const followed = turns.map((turn) => follow(turn, matrix));
    const misses = Matrix.columnVector(followed.flatMap(({ missRad }) => missRad));
    const design = designOf(followed, freedoms);
    const weights = inverse(covarianceOfMisses(turns, followed));
    const weighted = design.transpose().mmul(weights);
    const covariance = inverse(weighted.mmul(design), true);
    const step = spread.transpose().mmul(covariance.mmul(weighted).mmul(misses)).to1DArray();
    const size = largest(step.map(Math.abs));
    if (!Number.isFinite(size)) return null;
    if (size < CONVERGED)
      return {
        matrix,
        covariance: spread.transpose().mmul(covariance).mmul(spread).to2DArray(),
        chiSquared: weights.mmul(misses).dot(misses),
        redundancy: misses.rows - freedoms.length,
        unseen: leaveEachOut(weights, design, covariance, misses),
      };
    const before = matrix;
    matrix = mat3((row, column) => before[row][column] - Math.min(1, MOST_STEP / size) * step[3 * row + column]);
  }
  return null;
}
