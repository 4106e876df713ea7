import { z } from 'zod';
import { inReadingUnits, scaleReading, type Calibration, type Scaling } from '../../calibration/calibration';
import { ellipsoidSet, fitSphere, sphereSet } from '../../calibration/fitting/ellipsoid';
import { freePoseShortfall } from '../../calibration/fixtures/coverage';
import { SAME_AXES } from '../../calibration/frames';
import { STANDARD_GRAVITY_M_PER_S2 } from '../../calibration/gravity';
import { symmetricEigen } from '../../calibration/maths/linear-algebra';
import { largest, median, quantile, sum } from '../../calibration/maths/statistics';
import {
  AXES,
  determinant,
  invert,
  length,
  multiply,
  scale,
  transform,
  transpose,
  vec3Schema,
} from '../../calibration/maths/vector';
import { evaluate, matrixOf, MODELS, offsetOf } from '../../calibration/models';
import { spreadRows, type Recording } from '../recording';
import { isMidScale } from '../poses/scale';
import { findStillSpans, MAX_BURST_SCATTER_G } from '../poses/still-spans';

// A magnetometer need not be still, its offset may be many times the field, and its gains may differ twofold.

const LOOKED_AT = 50_000;
const MOST_ROWS = 2000;
/** Cells along the widest axis of the readings. A rest fills one cell, and so counts no more than its neighbours. */
const CELLS = 12;
const MOST_MISFIT = 0.06;
const LEAST_ROWS = 100;
/** How far any accelerometer's gains are from each other, and from a round figure. */
const GAIN_TOLERANCE = 0.15;

function byCell(recording: Recording): number[][] {
  const rows = spreadRows(recording, LOOKED_AT);
  const points = rows.map(recording.reading);
  const ranges = AXES.map((_, axis) => {
    const values = points.map((point) => point[axis]);
    return quantile(values, 0.999) - quantile(values, 0.001);
  });
  const cells = new Map<string, number[]>();
  points.forEach((point, i) => {
    const key = point.map((value) => Math.floor((CELLS * value) / largest(ranges))).join();
    if (!cells.get(key)?.push(rows[i])) cells.set(key, [rows[i]]);
  });
  return [...cells.values()];
}

/** The rows to fit, in order: all of a short recording, and of a long one as many from each direction. */
export function turningRows(recording: Recording): number[] {
  const cells = byCell(recording);
  let each = MOST_ROWS;
  while (each > 1 && sum(cells.map(({ length }) => Math.min(length, each))) > MOST_ROWS) each = Math.floor(0.9 * each);
  return cells.flatMap((rows) => spreadRows({ rows: rows.length }, each).map((i) => rows[i])).sort((a, b) => a - b);
}

export interface Ellipsoid {
  scaling: Scaling;
  /** Its longest axis over its shortest. */
  stretch: number;
  /** How far the readings usually lie from it, as a share of its size. */
  misfit: number;
  cells: number;
}

/** The ellipsoid that the readings lie on, roughly. Null if there is none. */
export function ellipsoidOf(recording: Recording): Ellipsoid | null {
  const points = byCell(recording).map((rows) => recording.reading(rows[rows.length >> 1]));
  const sphere = fitSphere(points);
  if (!sphere) return null;
  const set = (points.length >= 12 && ellipsoidSet(points, sphere, true)) || sphereSet(sphere);
  const gains = symmetricEigen(matrixOf(set)).map(({ value }) => value);
  return {
    scaling: {
      zero: scale(transform(invert(matrixOf(set)), offsetOf(set)), -1),
      perG: 1 / Math.cbrt(determinant(matrixOf(set))),
      axes: SAME_AXES,
    },
    stretch: gains[2] / gains[0],
    misfit: median(points.map((point) => Math.abs(length(evaluate(set, point)) - 1))),
    cells: points.length,
  };
}

/** Still poses in every direction give either kind of sensor its right fit. */
function restsAllRound(recording: Recording, scaling: Scaling): boolean {
  const { spans, floorG } = findStillSpans(recording, scaling.perG);
  const directions = spans.map(({ from }) => scaleReading(scaling, recording.reading(from)));
  return floorG < MAX_BURST_SCATTER_G && freePoseShortfall(MODELS.ellipsoid10, directions) === null;
}

/** For readings that nothing names: they cover an ellipsoid as the unit turns, and it is like no accelerometer's. */
export function looksLikeField(recording: Recording): boolean {
  const found = recording.rows >= LEAST_ROWS && !recording.truth && ellipsoidOf(recording);
  if (!found || found.misfit > MOST_MISFIT || found.cells < 50) return false;
  const { zero, perG } = found.scaling;
  const isRound = [1, STANDARD_GRAVITY_M_PER_S2, 1000, 2 ** Math.max(8, Math.round(Math.log2(perG)))].some(
    (round) => Math.abs(perG / round - 1) < GAIN_TOLERANCE,
  );
  if (found.stretch > 1 + 2 * GAIN_TOLERANCE) return true;
  if (isMidScale(zero) && length(zero) > perG) return false;
  return (
    length(zero) > 1.5 * perG || (!isRound && length(zero) > 0.15 * perG && !restsAllRound(recording, found.scaling))
  );
}

export const fieldSchema = z.object({
  /** Null where the file does not say. */
  unit: z.string().nullable(),
  /** These two are in that unit. The calibration gives the field as a vector of length 1. */
  strength: z.number(),
  hardIron: vec3Schema,
  /** How far the longest and the shortest axis of the ellipsoid are from their mean. */
  softIronPercent: z.number(),
});
export type Field = z.infer<typeof fieldSchema>;

export function fieldOf(calibration: Calibration, unit: string | null): Field {
  const { matrix, offset } = inReadingUnits(calibration);
  const response = invert(matrix);
  const radii = symmetricEigen(multiply(response, transpose(response))).map(({ value }) => Math.sqrt(value));
  return {
    unit,
    strength: Math.cbrt(Math.abs(determinant(response))),
    hardIron: scale(transform(response, offset), -1),
    softIronPercent: (100 * (radii[2] - radii[0])) / (radii[2] + radii[0]),
  };
}
