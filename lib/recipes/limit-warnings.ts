import { sensorScale } from '@/hardware/sensors/catalogue';
import { MG_PER_G, RAD_PER_DEG } from '../calibration/maths/vector';
import { isOnFixture, predictedWorst, surveyLike, usualCaptureMg } from './predict';
import { roundUp, settingAt } from './proposal';
import type { AnyRecipe, Recipe, RecipeProblem } from './recipe';
import { storeWarnings } from './store-problems';

// A limit that no unit can miss hides bad ones, and a limit that none can meet stops the line. Neither is refused: only the
// engineer knows the part.

/** The best MEMS parts are made to about these, before any calibration. */
const BEST_RAW = { offsetMg: 2, gainPercent: 0.2, crossAxisPercent: 0.05, mountingDeg: 0.05 };

type Bound = [key: string, limit: number, why: string];

function ceilingsOf({ capture, limits, poses, fit }: Recipe): Bound[] {
  const strayG = Math.sin(capture.toleranceDeg * RAD_PER_DEG);
  const stray = 'such a unit is never seen to be in its poses, and ends in an error';
  const rawMg = limits.offsetMg + 10 * limits.gainPercent;
  const raw = 'a unit that had no calibration at all would pass it';
  const onFixture = poses.kind === 'fixture';
  const bounds: (Bound | false)[] = [
    ['noiseMg', capture.stillness.scatterMg, 'a noisier unit is taken to be moving, and is never captured'],
    onFixture && !capture.roughZero && ['offsetMg', Math.SQRT2 * MG_PER_G * strayG, stray],
    ['gainPercent', 50, 'no working sensor is that far out'],
    ['crossAxisPercent', 100 * strayG, stray],
    ['mountingDeg', capture.toleranceDeg, stray],
    ['checkAngleDeg', capture.toleranceDeg, stray],
    fit.model !== 'offset3' && ['checkLengthMg', Math.min(rawMg, 300), raw],
    fit.model !== 'offset3' && ['worstErrorMg', Math.min(rawMg, 300), raw],
  ];
  return bounds.filter((bound) => bound !== false);
}

function floorsOf(recipe: Recipe): Bound[] {
  const { poses, fit, capture, sensor } = recipe;
  const guard = 1 + recipe.limits.guardBand;
  const bestMg =
    isOnFixture(recipe) && fit.model !== 'offset3' && predictedWorst(recipe, surveyLike(recipe.poses, 0)).vectorMg;
  const seatingDeg = poses.kind === 'fixture' ? poses.seatingDeg : poses.kind === 'free' ? poses.flatDeg : 0;
  const bounds: (Bound | false)[] = [
    ...Object.entries(BEST_RAW).map(([key, least]): Bound => [
      key,
      least,
      'it holds the sensor before calibration, and hardly any is made that well',
    ]),
    capture.targetMg !== null && [
      'noiseMg',
      (capture.targetMg * Math.sqrt(capture.seconds * sensorScale(sensor).rateHz)) / 3,
      'by capture.targetMg and capture.seconds, a sound unit scatters by more',
    ],
    [
      'checkLengthMg',
      2 * guard * Math.hypot(usualCaptureMg(recipe), fit.unmodelledMg),
      'the noise of a capture is as much',
    ],
    ['checkAngleDeg', 2 * guard * seatingDeg, 'one seating differs from the next by as much'],
    bestMg !== false && [
      'worstErrorMg',
      bestMg,
      'these poses state more even on a fixture that is surveyed with true faces',
    ],
  ];
  return bounds.filter((bound) => bound !== false);
}

/** The limits of a valid recipe that cannot fail, or cannot pass. */
function limitsInDoubt(recipe: AnyRecipe): RecipeProblem[] {
  if (recipe.kind === 'angle') return [];
  if (recipe.kind === 'tilt') {
    const { limits, capture, referenceDeg } = recipe;
    if (limits.checkAngleDeg >= capture.toleranceDeg)
      return [['limits.checkAngleDeg', 'cannot fail: such a unit is never seen to be at its angles']];
    return limits.checkAngleDeg < 2 * referenceDeg
      ? [['limits.checkAngleDeg', 'can seldom pass: the references are out by as much']]
      : [];
  }
  const limitOf = (key: string): number => Number(settingAt(recipe.limits, key));
  const deadPasses = Object.values(recipe.limits.selfTestMg ?? { none: [1, 1] }).every(
    ([low, high]) => low <= 0 && high >= 0,
  );
  return [
    ...ceilingsOf(recipe)
      .filter(([key, most]) => limitOf(key) >= most)
      .map(([key, most, why]): RecipeProblem => [`limits.${key}`, `cannot fail from ${roundUp(most)} up: ${why}`]),
    ...floorsOf(recipe)
      .filter(([key, least]) => limitOf(key) < least)
      .map(([key, least, why]): RecipeProblem => [`limits.${key}`, `can seldom pass below ${roundUp(least)}: ${why}`]),
    ...(deadPasses
      ? [['limits.selfTestMg', 'cannot fail a dead sensor: every range holds 0'] satisfies RecipeProblem]
      : []),
  ];
}

/** All that an engineer should look at in a recipe that is not refused. */
export const limitWarnings = (recipe: AnyRecipe): RecipeProblem[] => [
  ...limitsInDoubt(recipe),
  ...(recipe.kind === 'accelerometer' ? storeWarnings(recipe) : []),
];

export const limitWarningTexts = (recipe: AnyRecipe): string[] =>
  limitWarnings(recipe).map(([path, message]) => `${path} ${message}.`);
