import { Matrix } from 'ml-matrix';
import type { Fit } from './fit';
import { evaluate, matrixOf, offsetOf } from '../models';
import { FLAT } from '../fixtures/pose-sets';
import { uncertaintyOf } from './uncertainty';
import { multiply, rotation, scale, transform, turnBetween, type Mat3, type Vec3 } from '../maths/vector';

const turnSet = (turn: Mat3, set: number[]): number[] => [
  ...multiply(turn, matrixOf(set)).flat(),
  ...transform(turn, offsetOf(set)),
];

/**
 * Turns an ellipsoid fit, which knows nothing of direction, by what `turnOf` finds for it. Each of `doubts` is one standard
 * uncertainty of that turn, as an axis and an angle, and joins the coefficients' own.
 */
export function turnFit(fit: Fit, turnOf: (set: number[]) => Mat3, doubts: Vec3[]): Fit {
  const turned = (set: number[]): number[] => turnSet(turnOf(set), set);
  const before = fit.calibration.coefficients;
  const after = turned(before);
  const step = 1e-7;
  const slopeTo = (moved: number[]): number[] => moved.map((value, i) => (value - after[i]) / step);

  const slopes = new Matrix(before.map((value, i) => slopeTo(turned(before.with(i, value + step)))));
  const tilts = new Matrix(doubts.map((doubt) => slopeTo(turnSet(rotation(scale(doubt, step)), after))));
  const carried = slopes.transpose().mmul(new Matrix(fit.uncertainty.covariance)).mmul(slopes);

  const calibration = { ...fit.calibration, coefficients: after };
  const { nonLinearity } = fit.uncertainty;
  const shifted = nonLinearity && { ...nonLinearity, shifts: new Matrix(nonLinearity.shifts).mmul(slopes).to2DArray() };
  return {
    ...fit,
    calibration,
    uncertainty: uncertaintyOf(calibration, carried.add(tilts.gram()).to2DArray(), shifted),
  };
}

/**
 * Turns it, by the shortest way, until the flat pose `flatU` reads straight down. The turn about the vertical stays the
 * chip's own. `flatRad` is the uncertainty of the flat pose.
 */
export const levelFit = (fit: Fit, flatU: Vec3, flatRad: number): Fit =>
  turnFit(fit, (set) => rotation(turnBetween(evaluate(set, flatU), FLAT)), [
    [flatRad, 0, 0],
    [0, flatRad, 0],
  ]);
