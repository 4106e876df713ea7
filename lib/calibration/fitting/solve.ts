import { Matrix } from 'ml-matrix';
import { PlumblineError } from '../../core/errors';
import { solveLeastSquares } from '../maths/linear-algebra';
import { largest, sum } from '../maths/statistics';
import { coefficientsOf, cubicSource, equationsFor, termCount, type Equation, type Problem } from './equations';

const MAX_ITERATIONS = 50;
/** A step that moves no residual by more than this many g is the last. */
const CONVERGED_G = 1e-11;

export interface Solution {
  terms: number[];
  coefficients: number[];
  /** For each observation, at the solution. */
  equations: Equation[][];
  inverseNormal: Matrix;
  /** Equations beyond the number of unknowns. */
  redundancy: number;
}

/** Gauss-Newton from `start`. Ordinary least squares on known poses is linear, so it arrives in one step. */
export function solve(problem: Problem, start: number[] = new Array<number>(termCount(problem)).fill(0)): Solution {
  let terms = start;
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const coefficients = coefficientsOf(problem, terms);
    const equations = problem.observations.map((observation) => equationsFor(problem, observation, coefficients));
    const rows = equations.flat();
    if (!rows.every(({ residual }) => Number.isFinite(residual))) break;
    const { solution: step, inverseNormal } = solveLeastSquares(
      rows.map(({ slopes, divisor }) => slopes.map((slope) => slope / divisor)),
      rows.map(({ residual, divisor }) => -residual / divisor),
    );
    const movedG = largest(rows.map(({ slopes }) => Math.abs(sum(slopes.map((slope, i) => slope * step[i])))));
    if (movedG < CONVERGED_G) {
      return { terms, coefficients, equations, inverseNormal, redundancy: rows.length - terms.length };
    }
    terms = terms.map((term, i) => term + step[i]);
    if (hasCollapsed(problem, terms)) break;
  }
  throw new PlumblineError(
    'undetermined',
    `The ${problem.model.name} fit does not settle: the readings are not those of one sensor held still in 1 g.`,
  );
}

/** With lengths alone, W = 0 and |V| = 1 fits anything perfectly. Data that are no ellipsoid slide towards that. */
function hasCollapsed(problem: Problem, terms: number[]): boolean {
  return !problem.observations[0].pose && !(Math.abs(terms[0]) > 0.05);
}

/** The scatter of the weighted residuals; NaN with no redundancy. */
export function residualScatter({ equations, redundancy }: Solution): number {
  if (redundancy === 0) return NaN;
  return Math.sqrt(sum(equations.flat().map(({ residual, divisor }) => (residual / divisor) ** 2)) / redundancy);
}

/**
 * Covariance of the coefficients, from the stated uncertainties or else from the scatter of the residuals.
 * The sandwich form holds whatever the weights were, and counts an error that equations share only once: seating a
 * unit in the same crooked pose at three temperatures does not average the crookedness away.
 */
export function covarianceOf(problem: Problem, solution: Solution, from: 'stated' | 'scatter'): number[][] {
  const { inverseNormal } = solution;
  const spread = coefficientsPerTerm(problem);
  if (from === 'scatter')
    return spread
      .transpose()
      .mmul(inverseNormal)
      .mmul(spread)
      .mul(residualScatter(solution) ** 2)
      .to2DArray();
  const { own, shared } = errorPulls(solution);
  const moves = new Matrix([...own, ...shared.values()]).mmul(inverseNormal).mmul(spread);
  const growth = problem.weighted ? understatement(residualScatter(solution) ** 2, solution.redundancy) : 1;
  return moves.gram().mul(growth).to2DArray();
}

/** For each axis, how one standard deviation of its cubic term moves each coefficient. */
export function cubicShifts(problem: Problem, solution: Solution): number[][] {
  const { shared } = errorPulls(solution);
  const pulls = [0, 1, 2].map((axis) => shared.get(cubicSource(axis)) ?? solution.terms.map(() => 0));
  return new Matrix(pulls).mmul(solution.inverseNormal).mmul(coefficientsPerTerm(problem)).mul(-1).to2DArray();
}

/**
 * Where residuals prove their stated uncertainties too small, the factor by which the variances must grow.
 * `ratio` is their chi-squared over its degrees of freedom. The factor rises steeply to that, but with no step: on a jig
 * that lies near the bar, a step would fail good units by the chance of their seating.
 */
export function understatement(ratio: number, freedom: number): number {
  const bar = 1 + 4 * Math.sqrt(2 / freedom);
  return ratio > bar ? Math.min(ratio, (ratio / bar) ** 3) : 1;
}

function coefficientsPerTerm(problem: Problem): Matrix {
  const zero = new Array<number>(termCount(problem)).fill(0);
  const fixed = coefficientsOf(problem, zero);
  return new Matrix(
    zero.map((_, term) => coefficientsOf(problem, zero.with(term, 1)).map((value, i) => value - fixed[i])),
  );
}

/** For each independent source of error, its pull on the normal equations. */
function errorPulls({ equations }: Solution): { own: number[][]; shared: Map<string, number[]> } {
  const own: number[][] = [];
  const shared = new Map<string, number[]>();
  for (const equation of equations.flat()) {
    const pull = equation.slopes.map((slope) => slope / equation.divisor ** 2);
    own.push(pull.map((value) => value * equation.ownSigma));
    for (const [source, effect] of equation.shared) {
      const before = shared.get(source);
      shared.set(
        source,
        pull.map((value, i) => value * effect + (before?.[i] ?? 0)),
      );
    }
  }
  return { own, shared };
}
