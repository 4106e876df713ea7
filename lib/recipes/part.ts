import { gyroScale, sensorScale, sensorTraits, type SensorSettings } from '@/hardware/sensors/catalogue';
import { describedNoiseMg } from '@/hardware/sensors/described/mode';
import { BUILT_IN_RECIPES } from './built-in';
import { gyroNoiseLimitDps, settingsForNoise } from './current-sensors';
import { difference } from './difference';
import { CUBE_RECIPE } from './mma8451';
import { NOISE_LIMIT_RATIO, usualScatterMg } from './predict';
import { roundUp, withProposals, type Proposal } from './proposal';
import type { AnyRecipe, Recipe } from './recipe';

// Some settings are facts about one sensor. A recipe that takes another sensor gets that sensor's, and does not inherit them.

const EXAMPLES = BUILT_IN_RECIPES.filter((recipe) => recipe.kind === 'accelerometer');
/** Where no limits are published, a self-test may be this many times smaller or larger than is typical. */
const SELF_TEST_ROOM = 3;
/** These say how a sensor is reached or filed, and change nothing that it measures. */
const NOT_OF_THE_READINGS = ['address', 'version', 'baudRate'];

/** Null for a unit that only prints its readings, since its recipe does not say which chip it has. */
function partOf(sensor: SensorSettings): string | null {
  if (sensor.part === 'console' || sensor.part === 'text') return null;
  return sensor.part === 'described' ? sensor.description.name : sensor.part === 'plugin' ? sensor.name : sensor.part;
}

export const isSamePart = (one: SensorSettings, other: SensorSettings): boolean => partOf(one) === partOf(other);

/** Whether both have the same sensor in the same mode, so that what was measured by one is true of the other. */
export const readsAlike = (one: AnyRecipe, other: AnyRecipe): boolean =>
  difference('sensor' in one && one.sensor, 'sensor' in other && other.sensor).every(({ path }) =>
    NOT_OF_THE_READINGS.includes(path),
  );

const exampleFor = (sensor: SensorSettings): Recipe | undefined =>
  partOf(sensor) === null ? undefined : EXAMPLES.find((one) => isSamePart(one.sensor, sensor));

/** The scatter of a sound unit's samples; null if neither a description nor a built-in recipe gives it. */
function scatterOf(sensor: SensorSettings): number | null {
  if (sensor.part === 'described') return describedNoiseMg(sensor);
  const example = exampleFor(sensor);
  if (!example) return null;
  return usualScatterMg(example) * Math.sqrt(sensorScale(sensor).rateHz / sensorScale(example.sensor).rateHz);
}

function selfTestOf(old: Recipe, sensor: SensorSettings): Recipe['limits']['selfTestMg'] {
  if (!sensorTraits(sensor).selfTest) return null;
  const published = exampleFor(sensor)?.limits.selfTestMg;
  const typicalMg = sensor.part === 'described' && sensor.description.selfTest?.typicalMg;
  if (published || !typicalMg || typicalMg.includes(0)) return published ?? old.limits.selfTestMg;
  const [x, y, z] = typicalMg.map((mg): [number, number] => {
    const ends = [mg / SELF_TEST_ROOM, mg * SELF_TEST_ROOM].map(roundUp);
    return [Math.min(...ends), Math.max(...ends)];
  });
  return { x, y, z };
}

/** A recipe's description is printed on certificates, so one that tells of another sensor must not stay. */
function tellsOfItsSensor({ description, sensor }: Recipe): boolean {
  const { title } = sensorTraits(sensor);
  return (
    description.toLowerCase().includes(title.toLowerCase()) || EXAMPLES.some((one) => one.description === description)
  );
}

/**
 * The settings of `old` that are facts about its sensor, as they are for another one. If nothing tells the other's noise, a
 * `noiseLimitMg` that the engineer gave does. With neither, captures get a fixed length, since no target is known to be in reach.
 */
export function settingsForPart(
  old: Recipe,
  sensor: SensorSettings,
  noiseLimitMg?: number,
): Pick<Proposal, 'path' | 'value'>[] {
  const { capture, fit, gyro } = old;
  const scatterMg = scatterOf(sensor) ?? (noiseLimitMg ? noiseLimitMg / NOISE_LIMIT_RATIO : null);
  const usual = scatterMg === null ? null : settingsForNoise(scatterMg);
  const settings = {
    description: tellsOfItsSensor(old) ? '' : old.description,
    'capture.targetMg': capture.targetMg === null ? null : (usual?.targetMg ?? null),
    'capture.mostSeconds': Math.max(capture.mostSeconds, CUBE_RECIPE.capture.mostSeconds),
    'capture.stillness': usual?.stillness ?? capture.stillness,
    'fit.unmodelledMg': Math.max(fit.unmodelledMg, CUBE_RECIPE.fit.unmodelledMg),
    'fit.nonLinearityMg': (exampleFor(sensor) ?? CUBE_RECIPE).fit.nonLinearityMg,
    'fit.lots': [],
    'limits.noiseMg': usual?.noiseMg ?? old.limits.noiseMg,
    'limits.selfTestMg': selfTestOf(old, sensor),
    ...(gyro && sensor.part === 'described' && gyroScale(sensor) && { 'gyro.noiseDps': gyroNoiseLimitDps(sensor) }),
  };
  return Object.entries(settings).map(([path, value]) => ({ path, value }));
}

/** What another recipe may inherit from `base`, if it has this sensor. */
export const inheritable = (base: Recipe, sensor: SensorSettings, noiseLimitMg?: number): Recipe =>
  isSamePart(base.sensor, sensor) ? base : withProposals(base, settingsForPart(base, sensor, noiseLimitMg));
