import { z } from 'zod';
import { PlumblineError } from '../../core/errors';
import { scaleReading, type Scaling } from '../calibration';
import { fitPoses, fitSchema } from '../fitting/fit';
import { turnFit } from '../fitting/level';
import { conditionNumber, solveLeastSquares, symmetricEigen } from '../maths/linear-algebra';
import { largest, mean, rms } from '../maths/statistics';
import {
  cross,
  determinant,
  dot,
  IDENTITY,
  invert,
  multiply,
  normalise,
  RAD_PER_DEG,
  rotation,
  scale,
  transform,
  transpose,
  vec3,
  vec3Schema,
  type Mat3,
  type Vec3,
} from '../maths/vector';
import { evaluate, matrixOf, offsetOf, type FREE_POSE_MODELS } from '../models';

/** A magnetometer's readings are scaled by this, so that the Earth's field is about 1, as gravity is. */
export const NOMINAL_FIELD_UT = 50;
const MAX_ALIGNMENT_CONDITION = 60;

export const compassSchema = z.object({
  /** It gives the field as a vector of length 1, in the frame of the calibrated accelerometer. */
  fit: fitSchema,
  fieldUt: z.number(),
  dipDeg: z.number(),
  hardIronUt: vec3Schema,
  /** How far the ellipsoid's longest or shortest axis is from a sphere's. */
  softIronPercent: z.number(),
});
export type Compass = z.infer<typeof compassSchema>;

/** Where the front points, clockwise from magnetic north, from 0 to 360°. Both vectors are in the product's frame. */
export function headingDeg(gravity: Vec3, field: Vec3): number {
  const east = cross(normalise(gravity), field);
  const north = cross(east, normalise(gravity));
  return (Math.atan2(east[0], north[0]) / RAD_PER_DEG + 360) % 360;
}

/** The shorter way round, from -180 to 180°. */
export const headingDifferenceDeg = (a: number, b: number): number => ((((a - b) % 360) + 540) % 360) - 180;

export interface CompassPose {
  /** The mean reading, and the standard uncertainty of each of its axes, in the magnetometer's counts. */
  reading: Vec3;
  noise: number;
  /** From the calibrated accelerometer. */
  gravity: Vec3;
}

/** One row for each pose: how a small turn of the field, and the dip, change the field's part along gravity. */
const alignmentRows = (fields: Vec3[], poses: CompassPose[]): number[][] =>
  fields.map((field, i) => [...cross(field, normalise(poses[i].gravity)), -1]);

/** The field dips by the same angle in every pose. That fixes how the magnetometer is turned against the accelerometer. */
function alignment(fields: Vec3[], poses: CompassPose[]): Mat3 {
  let turn = IDENTITY;
  for (let step = 0; step < 5; step++) {
    const turned = fields.map((field) => transform(turn, field));
    const along = turned.map((field, i) => -dot(field, normalise(poses[i].gravity)));
    const { solution } = solveLeastSquares(alignmentRows(turned, poses), along);
    turn = multiply(rotation(vec3((axis) => solution[axis])), turn);
  }
  return turn;
}

/** Hard and soft iron by an ellipsoid fit (NXP AN4248). `gravityRad` is the uncertainty of the accelerometer's own frame. */
export function fitCompass(
  poses: CompassPose[],
  model: (typeof FREE_POSE_MODELS)[number],
  scaling: Scaling,
  gravityRad: number,
): Compass {
  const observations = poses.map(({ reading, noise }) => ({
    u: scaleReading(scaling, reading),
    noiseG: noise / scaling.perG,
  }));
  const fieldsBy = (set: number[]): Vec3[] => observations.map(({ u }) => normalise(evaluate(set, u)));
  const ellipsoid = fitPoses(observations, { model, weighted: true, scaling });
  const rows = alignmentRows(fieldsBy(ellipsoid.calibration.coefficients), poses);
  if (conditionNumber(rows) > MAX_ALIGNMENT_CONDITION)
    throw new PlumblineError('undetermined', 'The poses cannot align the compass. Vary the heading between them.');

  const noise = Math.hypot(rms(observations.map(({ noiseG }) => noiseG)), gravityRad);
  const { inverseNormal } = solveLeastSquares(rows, new Array<number>(rows.length).fill(0));
  const doubts = symmetricEigen(inverseNormal.subMatrix(0, 2, 0, 2)).map(({ value, vector }) =>
    vec3((axis) => vector[axis] * Math.hypot(noise * Math.sqrt(value), gravityRad)),
  );
  const fit = turnFit(ellipsoid, (set) => alignment(fieldsBy(set), poses), doubts);

  const set = fit.calibration.coefficients;
  const response = invert(matrixOf(set));
  const radius = Math.cbrt(determinant(response));
  const stretches = symmetricEigen(multiply(response, transpose(response))).map(
    ({ value }) => Math.sqrt(value) / radius,
  );
  return {
    fit,
    fieldUt: NOMINAL_FIELD_UT * radius,
    dipDeg: Math.asin(mean(fieldsBy(set).map((field, i) => dot(field, normalise(poses[i].gravity))))) / RAD_PER_DEG,
    hardIronUt: scale(transform(response, offsetOf(set)), -NOMINAL_FIELD_UT),
    softIronPercent: 100 * largest(stretches.map((stretch) => Math.abs(stretch - 1))),
  };
}
