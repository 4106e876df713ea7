import { z } from 'zod';
import { PlumblineError } from '../../core/errors';
import { solveLeastSquares } from '../maths/linear-algebra';
import { best, largest } from '../maths/statistics';

// From a tilt sensor's reading to its angle, by the three methods of Fredericks AN1005.

export const CURVE_KINDS = ['linear', 'multi-point', 'polynomial'] as const;

/** The worst of seven or so references passes this many standard uncertainties once in twenty. */
const WORST_95 = 2.7;

export const curveSchema = z.object({
  kind: z.enum(CURVE_KINDS),
  /**
   * Linear: the reading at 0°, and its change for 1°. Multi-point: each reading and its angle, by rising reading.
   * Polynomial: a centre and a span, then the terms in rising powers of (reading - centre) / span.
   */
  coefficients: z.array(z.number()),
  /** The standard uncertainty of each. */
  uncertainties: z.array(z.number()),
  /** What 95 % of curves stay within at every angle. A run adds the error that its check angles show. */
  worstDeg: z.number(),
});
export type Curve = z.infer<typeof curveSchema>;
type Shape = Pick<Curve, 'kind' | 'coefficients'>;

export interface Reference {
  angleDeg: number;
  reading: number;
  /** Of the reading, with the doubt in its angle included. */
  uncertainty?: number;
}

export function angleFrom({ kind, coefficients: c }: Shape, reading: number): number {
  if (kind === 'linear') return (reading - c[0]) / c[1];
  if (kind === 'polynomial')
    return c.slice(2).reduceRight((total, term) => (total * (reading - c[0])) / c[1] + term, 0);
  // Beyond its ends, the outer segments go on.
  let at = 0;
  while (at + 4 < c.length && reading > c[at + 2]) at += 2;
  return c[at + 1] + ((c[at + 3] - c[at + 1]) * (reading - c[at])) / (c[at + 2] - c[at]);
}

export const throughPoints = (references: Reference[]): Shape => ({
  kind: 'multi-point',
  coefficients: references
    .toSorted((a, b) => a.reading - b.reading)
    .flatMap(({ reading, angleDeg }) => [reading, angleDeg]),
});

/** Whether the readings rise all the way, or fall all the way, as the angle rises. */
export function isMonotonic(references: Reference[]): boolean {
  const sorted = references.toSorted((a, b) => a.angleDeg - b.angleDeg);
  const slopes = sorted
    .slice(1)
    .map(({ reading, angleDeg }, i) => (reading - sorted[i].reading) / (angleDeg - sorted[i].angleDeg));
  return slopes.every((slope) => Number.isFinite(slope) && slope * slopes[0] > 0);
}

function solveCurve(kind: Curve['kind'], points: Reference[], degree: number, [centre, span]: number[]): number[] {
  if (kind === 'multi-point') return throughPoints(points).coefficients;
  if (kind === 'polynomial') {
    const rows = points.map(({ reading }) =>
      Array.from({ length: degree + 1 }, (_, power) => ((reading - centre) / span) ** power),
    );
    return [
      centre,
      span,
      ...solveLeastSquares(
        rows,
        points.map(({ angleDeg }) => angleDeg),
      ).solution,
    ];
  }
  const [low, level, high] = [(deg: number) => -deg, (deg: number) => -Math.abs(deg), (deg: number) => deg].map(
    (score) => best(points, ({ angleDeg }) => score(angleDeg)),
  );
  const perDeg = (high.reading - low.reading) / (high.angleDeg - low.angleDeg);
  return [level.reading - perDeg * level.angleDeg, perDeg];
}

/** A linear curve takes its slope from the outermost references and its zero from the most level one. */
export function fitCurve(kind: Curve['kind'], references: Reference[], degree: number = references.length - 1): Curve {
  const needed = kind === 'polynomial' ? degree + 1 : 2;
  const refuse = (why: string): PlumblineError => new PlumblineError('undetermined', `The ${kind} curve ${why}.`);
  if (references.length < Math.max(2, needed))
    throw refuse(`needs ${needed} reference angles, and has ${references.length}`);
  if (!isMonotonic(references)) throw refuse('needs readings that rise, or fall, all the way with the angle');

  const readings = references.map(({ reading }) => reading);
  const low = Math.min(...readings);
  const high = Math.max(...readings);
  const shapeOf = (points: Reference[]): Shape => ({
    kind,
    coefficients: solveCurve(kind, points, degree, [(low + high) / 2, (high - low) / 2]),
  });
  const shape = shapeOf(references);
  const nudged = references.map((one, i) =>
    shapeOf(references.with(i, { ...one, reading: one.reading + (one.uncertainty ?? 0) })),
  );
  const doubtOf = (figure: (of: Shape) => number): number =>
    Math.hypot(...nudged.map((other) => figure(other) - figure(shape)));
  const across = Array.from({ length: 101 }, (_, i) => low + ((high - low) * i) / 100);
  return {
    ...shape,
    uncertainties: shape.coefficients.map((_, i) => doubtOf(({ coefficients }) => coefficients[i])),
    worstDeg: WORST_95 * largest(across.map((reading) => doubtOf((of) => angleFrom(of, reading)))),
  };
}

export function curveTermNames({ kind, coefficients }: Shape): string[] {
  if (kind === 'linear') return ['Reading at 0°', 'Reading per degree'];
  return coefficients.map((_, i) =>
    kind === 'polynomial'
      ? (['Centre', 'Span'][i] ?? `Term in x^${i - 2}`)
      : `${['Reading', 'Angle'][i % 2]} ${(i >> 1) + 1}`,
  );
}
