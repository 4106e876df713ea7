import { USUAL_NON_LINEARITY_MG } from '../calibration/fitting/uncertainty';
import { fitAnglesOf, FLAT, gravityAt } from '../calibration/fixtures/pose-sets';
import { angleDeg } from '../calibration/maths/vector';
import { fixed, phrase, type Phrase } from '../core/phrase';
import type { AnyRecipe } from './recipe';

/**
 * A stored recipe never changes, but the station may have to be stricter than it says. This says where, so that an engineer
 * can save a version that agrees. `stored` is the recipe before its blanks were filled.
 */
export function recipeCautions(recipe: AnyRecipe, stored: unknown): Phrase[] {
  if (recipe.kind !== 'accelerometer') return [];
  const { poses, capture, fit } = recipe;
  const fromFlatDeg = (poses.kind === 'fixture' ? [...fitAnglesOf(poses), ...poses.checks] : [])
    .map((angles) => angleDeg(gravityAt(angles), FLAT))
    .filter((degrees) => degrees > 0 && degrees <= capture.toleranceDeg);
  const nearestDeg = Math.min(...fromFlatDeg);
  const isSilent = fit.model !== 'offset3' && !('nonLinearityMg' in (stored as { fit: object }).fit);
  return [
    fromFlatDeg.length > 0 &&
      phrase('caution.poseFromLying', { nearestDeg: fixed(nearestDeg, 1), toleranceDeg: capture.toleranceDeg }),
    isSilent && phrase('caution.givesNoFit', { usualNonLinearityMg: USUAL_NON_LINEARITY_MG }),
    isSilent && poses.kind === 'free' && phrase('caution.twoPosesNow'),
  ].filter((caution) => caution !== false);
}
