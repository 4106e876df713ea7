import { PlumblineError } from '../core/errors';
import type { JigSettings } from '../jig/settings';
import { jigPoses, jigShape, type JigShape } from '../jig/shape';
import type { AnyRecipe } from './recipe';

export function shapeFor(recipe: AnyRecipe, given?: JigSettings): JigShape {
  const poses = recipe.kind === 'accelerometer' && recipe.poses.kind === 'fixture' ? recipe.poses : null;
  if (!poses) throw new PlumblineError('bad-input', `No jig can be made: ${recipe.name} has no poses on a fixture.`);
  const settings = given ?? poses.jig;
  if (!settings)
    throw new PlumblineError('bad-input', `No jig can be made: ${recipe.name} does not give the unit's size.`);
  return jigShape(jigPoses(poses), settings);
}
