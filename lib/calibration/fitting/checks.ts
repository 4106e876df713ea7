import { setAt } from '../calibration';
import type { Observation } from './equations';
import type { Fit } from './fit';
import { evaluate, needsKnownPoses, type ModelName } from '../models';
import { understatement } from './solve';
import { mean } from '../maths/statistics';
import { errorPredictor, uncertaintyOf } from './uncertainty';
import { angleDeg, length, normalise, RAD_PER_DEG } from '../maths/vector';

/** The others leave errors in a check pose that their uncertainty does not claim to count. */
const WHOLE_MODELS: ModelName[] = ['linear12', 'cubic15', 'planar6', 'ellipsoid10'];

/**
 * A fit with little redundancy hides a bad pose, but the poses that it never saw do not. Where they miss by more than the
 * fit and their own uncertainty explain, the fit's uncertainty grows to match.
 */
export function heldToChecks(fit: Fit, checks: Observation[]): Fit {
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
    return { radial, tangential: [(angleDeg(g, pose.gravity) * RAD_PER_DEG) ** 2 / variance] };
  });
  // One fit's error moves its check poses together, so each kind of error counts as little more than one pose does.
  const tangential = squares.flatMap((one) => one.tangential);
  const growth = Math.max(
    isWhole ? understatement(mean(squares.map(({ radial }) => radial)), 1) : 1,
    tangential.length > 0 ? understatement(mean(tangential), 3) : 1,
  );
  if (growth === 1) return fit;
  const grown = covariance.map((row) => row.map((value) => value * growth));
  return { ...fit, uncertainty: uncertaintyOf(calibration, grown, nonLinearity) };
}
