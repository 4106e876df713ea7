import { FLAT, gravityAt, POSE_SETS } from '../calibration/fixtures/pose-sets';
import { USUAL_NON_LINEARITY_MG } from '../calibration/fitting/uncertainty';
import { angleDeg } from '../calibration/maths/vector';
import type { AnyRecipe } from './recipe';

/**
 * A stored recipe never changes, but the station may have to be stricter than it says. This says where, so that an engineer
 * can save a version that agrees. `stored` is the recipe before its blanks were filled.
 */
export function recipeCautions(recipe: AnyRecipe, stored: unknown): string[] {
  if (recipe.kind !== 'accelerometer') return [];
  const { poses, capture, fit } = recipe;
  const fromFlatDeg = (poses.kind === 'fixture' ? [...POSE_SETS[poses.set], ...poses.checks] : [])
    .map((angles) => angleDeg(gravityAt(angles), FLAT))
    .filter((degrees) => degrees > 0 && degrees <= capture.toleranceDeg);
  const isSilent = fit.model !== 'offset3' && !('nonLinearityMg' in (stored as { fit: object }).fit);
  return [
    fromFlatDeg.length > 0 &&
      `A pose is ${Math.min(...fromFlatDeg).toFixed(1)}° from lying flat, within the tolerance of ${capture.toleranceDeg}°. The station takes whichever is nearer. Lower capture.toleranceDeg.`,
    isSilent &&
      `It gives no fit.nonLinearityMg, so ${USUAL_NON_LINEARITY_MG} mg is allowed for, and stated errors are larger than it expects. Check limits.worstErrorMg, and save it.`,
    isSilent &&
      poses.kind === 'free' &&
      'Two of its poses now stand the unit on its front and its right side, to show a chip that is turned.',
  ].filter((caution) => caution !== false);
}
