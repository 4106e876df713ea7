import { conditionNumber, solveLeastSquares } from '../../calibration/maths/linear-algebra';
import { rms, sum } from '../../calibration/maths/statistics';
import {
  AXES,
  centroid,
  cross,
  IDENTITY,
  invert,
  mat3,
  RAD_PER_DEG,
  scale,
  subtract,
  type Mat3,
  type Vec3,
} from '../../calibration/maths/vector';
import { matrixOf } from '../../calibration/models';
import { rowsIn, type Recording, type Span } from '../recording';

// How a recording shows its gyroscope's scale, which it seldom states.

const PIECES = 4;

export type Rates = (row: number) => Vec3;

/**
 * A first matrix, whatever the gyroscope's scale and the order of its axes. While a unit turns, its accelerometer still
 * shows roughly where gravity is, and the change in that is linear in the nine terms.
 */
export function roughMatrix(spans: Span[], gravityAt: Rates, turningAt: Rates, periodS: number): Mat3 | null {
  const pieces = spans.flatMap(({ from, to }) => {
    const size = Math.ceil((to - from) / PIECES);
    const parts = Array.from({ length: PIECES }, (_, i) => ({
      from: from + i * size,
      to: Math.min(to, from + (i + 1) * size),
    }));
    return [{ from, to }, ...parts.filter((part) => part.to > part.from)];
  });
  const rows: number[][] = [];
  const changes: number[] = [];
  for (const piece of pieces) {
    const samples = rowsIn(piece).map((row) => ({
      across: IDENTITY.map((axis) => cross(gravityAt(row), axis)),
      rate: turningAt(row),
    }));
    for (const axis of [0, 1, 2])
      rows.push(
        mat3(
          (row, column) => periodS * sum(samples.map(({ across, rate }) => across[row][axis] * rate[column])),
        ).flat(),
      );
    changes.push(...subtract(gravityAt(piece.to), gravityAt(piece.from - 1)));
  }
  const explains = (design: number[][]): number[] | null => {
    if (!(conditionNumber(design) < 30)) return null;
    const { solution } = solveLeastSquares(design, changes);
    const left = design.map((row, i) => changes[i] - sum(row.map((slope, term) => slope * solution[term])));
    return rms(left) < 0.5 * rms(changes) ? solution : null;
  };
  const every = explains(rows);
  if (every) return matrixOf(every);
  const alone = explains(rows.map((row) => [row[0] + row[4] + row[8]]));
  return alone && mat3((row, column) => (row === column ? alone[0] : 0));
}

/** The reading for 1 rad/s: what the header says or a usual unit, if the turns agree, and otherwise what they say. */
export function nominalScale(stated: number | null, found: number): number {
  const isNear = (perRad: number | null): boolean => perRad !== null && Math.abs(Math.log(perRad / found)) < 0.15;
  return [stated, 1, 1 / RAD_PER_DEG].find(isNear) ?? Number(found.toPrecision(3));
}

/** Rows labelled `x_rot`, `y_rot` and `z_rot` are each one whole turn about that axis, as in Ferraris's method. */
export function wholeTurns({ labelled }: Recording, turningAt: Rates, periodS: number): Mat3 | null {
  const spans = AXES.map((axis) =>
    labelled.filter(({ label }) =>
      new RegExp(`^(${axis}[_ -]?(rot|turn)\\w*|(rot|turn)[_ -]?${axis})$`, 'i').test(label),
    ),
  );
  if (spans.some(({ length }) => length !== 1)) return null;
  const turned = spans.map(([span]) => scale(centroid(rowsIn(span).map(turningAt)), (span.to - span.from) * periodS));
  // Either way round will do.
  const response = mat3((row, column) => (turned[column][row] * Math.sign(turned[column][column])) / (2 * Math.PI));
  return conditionNumber(response) < 2 ? invert(response) : null;
}
