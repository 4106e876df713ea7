import { AXES } from '../../calibration/maths/vector';
import { facingLimits } from '../../judging/facing';
import { atMost, either, measure, verdictOf, type Limits, type Verdict } from '../../judging/outcome';
import { settingAt } from '../../recipes/proposal';
import type { AnyRecipe } from '../../recipes/recipe';
import type { Measurement } from '../../records/run';

// Which setting of a recipe holds each measurement.

const SETTINGS: Record<AnyRecipe['kind'], [names: RegExp, path: string][]> = {
  accelerometer: [
    ...AXES.map((axis): [RegExp, string] => [new RegExp(`^selfTest\\.${axis}`), `limits.selfTestMg.${axis}`]),
    [/^noise\./, 'limits.noiseMg'],
    [/^offset\./, 'limits.offsetMg'],
    [/^gain\./, 'limits.gainPercent'],
    [/^crossAxis\./, 'limits.crossAxisPercent'],
    [/^mounting$/, 'limits.mountingDeg'],
    [/^(check\d+|fit|sweep)\.length/, 'limits.checkLengthMg'],
    [/^(check\d+|fit|sweep)\.angle/, 'limits.checkAngleDeg'],
    [/^worstError$/, 'limits.worstErrorMg'],
    [/^offsetDrift\./, 'thermal.offsetDriftMgPerC'],
    [/^gainDrift\./, 'thermal.gainDriftPercentPerC'],
    [/^mountingDrift$/, 'thermal.mountingDriftDeg'],
    [/^gyroNoise\./, 'gyro.noiseDps'],
    [/^gyroBias\./, 'gyro.biasDps'],
    [/^gyroDrift\./, 'gyro.biasDriftDpsPerC'],
    [/^gyroClock$/, 'gyro.clockPercent'],
    [/^gyroGain\./, 'gyro.gainPercent'],
    [/^gyroMisalignment$/, 'gyro.misalignmentPercent'],
    [/^gyroTurn$/, 'gyro.turnDeg'],
    [/^gyroError$/, 'gyro.worstErrorPercent'],
    [/^hardIron$/, 'compass.hardIronUt'],
    [/^softIron$/, 'compass.softIronPercent'],
    [/^field$/, 'compass.fieldUt'],
    [/^fieldError$/, 'compass.fieldErrorPercent'],
    [/\.heading$/, 'compass.headingDeg'],
  ],
  tilt: [
    [/^tiltNoise$/, 'limits.noiseDeg'],
    [/^zero$/, 'limits.zeroDeg'],
    [/^span$/, 'limits.spanPercent'],
    [/\.angle$/, 'limits.checkAngleDeg'],
  ],
  angle: [
    [/^scatter$/, 'limits.scatterPercent'],
    [/^outputOffset\./, 'limits.outputOffsetPercent'],
    [/^amplitude\./, 'limits.amplitudeErrorPercent'],
    [/^mismatch$/, 'limits.mismatchPercent'],
    [/^phase$/, 'limits.phaseDeg'],
    [/^angle$/, 'limits.angleErrorDeg'],
  ],
};

export const settingOf = ({ kind }: AnyRecipe, name: string): string | undefined =>
  SETTINGS[kind].find(([names]) => names.test(name))?.[1];

function limitsOf(recipe: AnyRecipe, { name, low, high }: Measurement): Limits {
  if (recipe.kind === 'accelerometer' && /^(front|right)\./.test(name)) return facingLimits(recipe);
  const path = settingOf(recipe, name);
  const setting = path && settingAt(recipe, path);
  if (typeof setting === 'number') return low === null ? atMost(setting) : either(setting);
  return Array.isArray(setting) ? (setting as Limits) : [low, high];
}

/** What a run's measurements would have come to under another recipe's limits. */
export function verdictUnder(recipe: AnyRecipe, measurements: Measurement[]): Verdict {
  const guardBand = recipe.kind === 'accelerometer' ? recipe.limits.guardBand : 0;
  return verdictOf(
    measurements.map((one) =>
      measure(one.name, one.value ?? NaN, one.unit, limitsOf(recipe, one), { uncertainty: one.uncertainty, guardBand }),
    ),
  );
}
