import { sensorScale } from '@/hardware/sensors/catalogue';
import { SLOW_NOISE } from '../calibration/capture/averaging';
import { fitPoses } from '../calibration/fitting/fit';
import { alignTo } from '../calibration/fixtures/alignment';
import { alignmentRad, knownPose, type Survey } from '../calibration/fixtures/fixture';
import { whyUnlearnable } from '../calibration/fixtures/learn';
import { fitAnglesOf, FLAT, gravityAt, SIDE } from '../calibration/fixtures/pose-sets';
import { asDrawn } from '../calibration/fixtures/survey';
import { MG_PER_G } from '../calibration/maths/vector';
import type { AnyRecipe, Recipe } from './recipe';

/** A noise limit is usually this many times the scatter of a sound unit. */
export const NOISE_LIMIT_RATIO = 2.2;

export type FixturePoses = Extract<Recipe['poses'], { kind: 'fixture' }>;
export type FixtureRecipe = Recipe & { poses: FixturePoses };

export const isOnFixture = (recipe: AnyRecipe): recipe is FixtureRecipe =>
  recipe.kind === 'accelerometer' && recipe.poses.kind === 'fixture';

/** Whether ordinary units, in this recipe's poses, can show its fixture's true angles. */
export const canBeLearned = (recipe: AnyRecipe): boolean =>
  isOnFixture(recipe) &&
  recipe.fit.model !== 'planar6' &&
  whyUnlearnable([...fitAnglesOf(recipe.poses), ...recipe.poses.checks].map(gravityAt)) === null;

export const usualScatterMg = ({ limits }: Recipe): number => limits.noiseMg / NOISE_LIMIT_RATIO;

/** The standard uncertainty of a capture's mean. */
export const usualCaptureMg = (recipe: Recipe): number =>
  recipe.capture.targetMg ??
  usualScatterMg(recipe) *
    Math.sqrt(1 / (recipe.capture.seconds * sensorScale(recipe.sensor).rateHz) + SLOW_NOISE.capture ** 2);

/** The worst errors that the record of an ordinary unit would state, at one temperature. */
export function predictedWorst(recipe: FixtureRecipe, survey: Survey | null): { radialMg: number; vectorMg: number } {
  const { poses, fit } = recipe;
  const noiseG =
    Math.hypot(usualCaptureMg(recipe), SLOW_NOISE.run * usualScatterMg(recipe), fit.unmodelledMg) / MG_PER_G;
  const observations = fitAnglesOf(poses)
    .map((angles) => knownPose(gravityAt(angles), survey, poses))
    .map((pose) => ({ u: pose.gravity, noiseG, pose }));
  const { uncertainty } = fitPoses(observations, { ...fit, alignmentRad: alignmentRad(survey) });
  return { radialMg: uncertainty.worstRadialMg, vectorMg: uncertainty.worstVectorMg };
}

/** What a survey of five seatings would know of a fixture, with reference faces that are this true. */
export function surveyLike(poses: FixturePoses, facesDeg: number): Survey {
  const drawn = [...fitAnglesOf(poses), ...poses.checks];
  const uncertaintyDeg = Math.hypot(poses.seatingDeg / Math.sqrt(5), 0.01);
  const anchors = [
    ...drawn.map(gravityAt).map((nominal) => asDrawn({ nominal, mean: nominal })),
    ...[FLAT, SIDE].map((nominal) => ({
      nominal,
      found: nominal,
      uncertaintyDeg: Math.hypot(facesDeg, uncertaintyDeg),
    })),
  ];
  return {
    format: 1,
    poseSet: poses.set,
    surveyedAt: new Date(0).toISOString(),
    poses: drawn.map((nominal, i) => ({ label: `${i + 1}`, nominal, measured: nominal, uncertaintyDeg, seatings: 5 })),
    seatingDeg: poses.seatingDeg,
    alignment: { measured: true, facesDeg, uncertaintyDeg: alignTo(anchors).uncertaintyDeg },
    probe: { cubic: false, poses: 0, residualMg: 0 },
  };
}
