import { BUILT_IN_RECIPES } from './built-in';
import { CUBE_RECIPE } from './mma8451';
import { isSamePart, settingsForPart } from './part';
import { settingAt, withProposals } from './proposal';
import type { AnyRecipe } from './recipe';

const EXAMPLES = [CUBE_RECIPE, ...BUILT_IN_RECIPES].filter((recipe) => recipe.kind === 'accelerometer');

/** An edit that chooses another sensor brings that sensor's facts along. Going back to that of `start` brings its own back. */
export function withFactsOfPart(start: AnyRecipe, before: AnyRecipe, changed: AnyRecipe): AnyRecipe {
  if (changed.kind !== 'accelerometer' || before.kind !== 'accelerometer' || isSamePart(before.sensor, changed.sensor))
    return changed;
  const facts = settingsForPart(before, changed.sensor);
  const isBack = start.kind === 'accelerometer' && isSamePart(start.sensor, changed.sensor);
  const asAtStart = facts.map(({ path, value }) => ({ path, value: settingAt(start, path) ?? value }));
  return withProposals(changed, isBack ? asAtStart : facts);
}

/**
 * The editor takes another type of sensor or of poses from a built-in recipe. What suited the old type would fail every
 * unit, so this gives the settings that depend on it, to be offered. What belongs to the product stays.
 */
export function withSuitedSettings(before: AnyRecipe, changed: AnyRecipe): AnyRecipe {
  if (changed.kind !== 'accelerometer' || before.kind !== 'accelerometer') return changed;
  const key = (['sensor', 'poses'] as const).find((one) => changed[one] !== before[one]);
  const example = key && EXAMPLES.find((one) => one[key] === changed[key]);
  if (!example) return changed;
  const { sensor, poses, capture, fit, limits, compass, gyro } = example;
  const store = poses.kind === 'fall' ? null : changed.store;
  if (key === 'poses' && sensor.part !== changed.sensor.part) return { ...changed, fit, store };
  // A product's own mode is kept, unless the poses need a faster one.
  const mode = key === 'sensor' || poses.kind === 'fall' ? sensor : changed.sensor;
  return {
    ...changed,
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
