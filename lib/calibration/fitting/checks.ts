import { setAt } from '../calibration';
import type { Observation } from './equations';
import type { Fit } from './fit';
import { turnFit } from './level';
import { evaluate, needsKnownPoses, type ModelName } from '../models';
import { understatement } from './solve';
import { mean } from '../maths/statistics';
import { errorPredictor, uncertaintyOf } from './uncertainty';
import { angleDeg, IDENTITY, length, normalise, RAD_PER_DEG, scale, turnBetween } from '../maths/vector';

/** The others leave errors in a check pose that their uncertainty does not claim to count. */
const WHOLE_MODELS: ModelName[] = ['linear12', 'cubic15', 'planar6', 'ellipsoid10'];

/**
 * A fit with little redundancy hides a bad pose, but the poses that it never saw do not. Where they miss by more than the
 * fit and their own uncertainty explain, the fit's uncertainty grows to match. In a fit that a flat pose has `levelled`, a
 * check's angle tests only that pose, and so widens only the tilt.
 */
export function heldToChecks(fit: Fit, checks: Observation[], levelled: boolean): Fit {
  const { calibration } = fit;
  const { covariance, nonLinearity } = fit.uncertainty;
  const isWhole = WHOLE_MODELS.includes(calibration.model);
  // With no jig, the one known check repeats the flat pose that levelled the fit, so its angle tests any model fairly.
  if (checks.length === 0 || (!isWhole && needsKnownPoses(calibration.model))) return fit;
  const squares = checks.map(({ u, noiseG, pose, temperatureC }) => {
    const g = evaluate(setAt(calibration, temperatureC), u);
    const { radialG, tangentialG } = errorPredictor(calibration, covariance, temperatureC, nonLinearity)(normalise(g));
    const radial = (length(g) - 1) ** 2 / (radialG ** 2 + noiseG ** 2);
    if (!pose) return { radial, tangential: [] };
    const variance = tangentialG ** 2 + 2 * (noiseG ** 2 + pose.poseRad ** 2 + pose.seatingRad ** 2);
    const square = (angleDeg(g, pose.gravity) * RAD_PER_DEG) ** 2 / variance;
    return { radial, tangential: [{ square, miss: turnBetween(g, pose.gravity) }] };
  });
  // One fit's error moves its check poses together, so each kind of error counts as little more than one pose does.
  const tangential = squares.flatMap((one) => one.tangential);
  const byLength = isWhole ? understatement(mean(squares.map(({ radial }) => radial)), 1) : 1;
  const ratio = mean(tangential.map(({ square }) => square));
  const byAngle = tangential.length > 0 ? understatement(ratio, 3) : 1;
  if (!levelled || byAngle === 1) return widened(fit, Math.max(byLength, byAngle));
  // Either placing may be the wrong one, so each takes half of the variance that is not explained.
  const share = Math.sqrt((byAngle - 1) / ratio / 2 / tangential.length);
  const doubts = tangential.map(({ miss }) => scale(miss, share));
  return turnFit(widened(fit, byLength), () => IDENTITY, doubts);
}

function widened(fit: Fit, growth: number): Fit {
  if (growth === 1) return fit;
  const { covariance, nonLinearity } = fit.uncertainty;
  const grown = covariance.map((row) => row.map((value) => value * growth));
  return { ...fit, uncertainty: uncertaintyOf(fit.calibration, grown, nonLinearity) };
}
