import { sensorScale } from '@/hardware/sensors/catalogue';
import { scaleReading } from '../../calibration/calibration';
import { gravityAt } from '../../calibration/fixtures/pose-sets';
import { subtract, type Vec3 } from '../../calibration/maths/vector';
import { scalingOf, type PosedRecipe } from '../../recipes/recipe';
import { typicalAngleDeg } from '../methods/tilt';

/** Below this, a sensor with two axes is taken to be off its edge. Above it, a low gain must not pass for a tilt. */
const ON_EDGE_G = 0.6;

/** It is needed at every read of a sensor, so it is worked out once for a recipe. */
const scalings = new WeakMap<PosedRecipe, ReturnType<typeof scalingOf>>();

/**
 * Gravity by a sensor's nominal figures, in the product's frame: enough to tell which pose it is in, and never used in a fit.
 * `offset` is what it read beyond that in a pose that is known.
 */
export function roughGravity(recipe: PosedRecipe, reading: Vec3, offset: Vec3 = [0, 0, 0]): Vec3 {
  if (recipe.kind === 'tilt')
    return subtract(gravityAt({ pitchDeg: 0, rollDeg: typicalAngleDeg(recipe, reading[0]) }), offset);
  const scaling = scalings.get(recipe) ?? scalingOf(recipe);
  scalings.set(recipe, scaling);
  const [x, y, z] = subtract(scaleReading(scaling, reading), offset);
  if (sensorScale(recipe.sensor).channels === 3) return [x, y, z];
  return [x, y, Math.hypot(x, y) < ON_EDGE_G ? Math.sqrt(1 - x * x - y * y) : 0];
}
