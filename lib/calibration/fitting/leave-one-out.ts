import { Matrix } from 'ml-matrix';
import { symmetricEigen } from '../maths/linear-algebra';
import { residualScatter, type Solution } from './solve';
import { best, sum } from '../maths/statistics';

/** Below this share of a residual left over, the other poses say nothing about it. */
const MIN_FREEDOM = 1e-4;
/** Chi-squared with three degrees of freedom passes this about once in 65,000 poses. */
const SUSPECT_CHI_SQUARED = 25;
/** The same where the noise is taken from the other poses, whose scatter is itself uncertain. */
const SUSPECT_SCATTER_RATIO = 6;
const MIN_SCATTER_REDUNDANCY = 6;
/** A length error under this is not worth naming, however clean the other poses are. */
const MIN_SUSPECT_G = 1e-4;

export interface LeftOut {
  /** The error in length when the pose is predicted from the others; null if they cannot predict it. */
  radialG: number | null;
  /** The size of the whole error then, for a pose whose direction is known. */
  vectorG: number | null;
  /** How far the weighted sum of squares falls without the pose. */
  disagreement: number;
  /** The size of its residual in the fit, in g. */
  residualG: number;
}

/** Each pose against the fit of all the others, from the hat matrix, so that nothing is fitted twice. */
export function leaveEachOut({ equations, inverseNormal }: Solution): LeftOut[] {
  return equations.map((rows) => {
    const slopes = new Matrix(rows.map((row) => row.slopes.map((slope) => slope / row.divisor)));
    const parts = symmetricEigen(Matrix.eye(rows.length).sub(slopes.mmul(inverseNormal).mmul(slopes.transpose())));
    const free = parts
      .filter(({ value }) => value > MIN_FREEDOM)
      .map((part) => ({ ...part, along: sum(rows.map((row, i) => (part.vector[i] * row.residual) / row.divisor)) }));
    const missed = rows.map(
      ({ divisor }, i) => divisor * sum(free.map(({ value, vector, along }) => (vector[i] * along) / value)),
    );
    const predictable = free.length === parts.length;
    return {
      radialG: predictable ? missed[0] : null,
      vectorG: predictable && rows.length > 1 ? Math.hypot(...missed) : null,
      disagreement: sum(free.map(({ value, along }) => along ** 2 / value)),
      residualG: Math.hypot(...rows.map(({ residual }) => residual)),
    };
  });
}

/** The index of the pose that disagrees most with the others, if that is more than chance. */
export function findSuspect(solution: Solution, leftOut: LeftOut[], noise: 'stated' | 'scatter'): number | null {
  const worst = best(leftOut, ({ disagreement }) => disagreement);
  const index = leftOut.indexOf(worst);
  if (noise === 'stated') return worst.disagreement > SUSPECT_CHI_SQUARED ? index : null;

  const own = solution.equations[index].length;
  const others = solution.redundancy - own;
  if (others < MIN_SCATTER_REDUNDANCY || worst.residualG < MIN_SUSPECT_G) return null;
  const othersVariance = (residualScatter(solution) ** 2 * solution.redundancy - worst.disagreement) / others;
  return worst.disagreement / own > SUSPECT_SCATTER_RATIO ** 2 * othersVariance ? index : null;
}
