import { BUILT_IN_RECIPES } from './built-in';
import { CUBE_RECIPE } from './mma8451';
import type { AnyRecipe } from './recipe';

const EXAMPLES = [CUBE_RECIPE, ...BUILT_IN_RECIPES].filter((recipe) => recipe.kind === 'accelerometer');

/**
 * The editor takes another type of sensor or of poses from a built-in recipe. What suited the old type would fail every
 * unit, so this gives the settings that depend on it, to be offered. What belongs to the product stays.
 */
export function withSuitedSettings(before: AnyRecipe, changed: AnyRecipe): AnyRecipe {
  if (changed.kind !== 'accelerometer' || before.kind !== 'accelerometer') return changed;
  const key = (['sensor', 'poses'] as const).find((one) => changed[one] !== before[one]);
  const example = key && EXAMPLES.find((one) => one[key] === changed[key]);
  if (!example) return changed;
  const { description, sensor, poses, capture, fit, limits, compass, gyro } = example;
  const store = poses.kind === 'fall' ? null : changed.store;
  if (key === 'poses' && sensor.part !== changed.sensor.part) return { ...changed, fit, store };
  // A product's own mode is kept, unless the poses need a faster one.
  const mode = key === 'sensor' || poses.kind === 'fall' ? sensor : changed.sensor;
  return {
    ...changed,
    description,
    sensor: mode,
    poses,
    capture,
    fit,
    limits,
    compass,
    gyro: mode === sensor ? gyro : changed.gyro,
    store,
  };
}
