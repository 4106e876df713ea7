import { sensorScale } from '@/hardware/sensors/catalogue';
import { gravityFrom, scaleReading, type Calibration } from '../calibration/calibration';
import { captureNoiseMg, scatterMgOf, SLOW_NOISE } from '../calibration/capture/averaging';
import { heldToChecks } from '../calibration/fitting/checks';
import type { KnownPose, Observation } from '../calibration/fitting/equations';
import { fitPoses, type Fit } from '../calibration/fitting/fit';
import { withLeftOut } from '../calibration/fitting/left-out';
import { levelFit } from '../calibration/fitting/level';
import { alignmentRad, knownPose, type Survey } from '../calibration/fixtures/fixture';
import { FLAT } from '../calibration/fixtures/pose-sets';
import { add, angleDeg, length, MG_PER_G, RAD_PER_DEG, scale, subtract, type Vec3 } from '../calibration/maths/vector';
import { needsKnownPoses, type ModelName } from '../calibration/models';
import { isPlumblineError } from '../core/errors';
import { lotCorrectionOf, scalingOf, type Recipe } from '../recipes/recipe';
import type { Capture, Residual } from '../records/run';

/** A unit that is this many times as non-linear as most is no reason to seat it again. */
const BENT_UNIT = 1.5;
/** Two flat poses that are both well placed lie further apart than this many standard uncertainties once in 500 runs. */
const FLATS_APART = 5;

/** What a run's captures are judged by. All of it is in the record, so any run can be fitted again. */
export interface Basis {
  recipe: Recipe;
  survey: Survey | null;
  lot?: string | null;
  gravityMPerS2?: number;
}

export function truthOf({ recipe: { poses, fit }, survey }: Basis, nominal: Vec3): KnownPose {
  if (poses.kind === 'fall') return knownPose(FLAT, null, { poseDeg: 0, seatingDeg: 0 });
  if (poses.kind === 'free') return knownPose(nominal, null, { poseDeg: 0, seatingDeg: poses.flatDeg });
  const pose = knownPose(nominal, survey, poses);
  // Two axes see only the part of gravity that lies in their plane.
  return fit.model === 'planar6' ? { ...pose, gravity: [pose.gravity[0], pose.gravity[1], 0] } : pose;
}

/** What noise leaves in each axis of a pose's mean, as against the run's other poses. */
export function poseNoiseMg({ sensor }: Recipe, capture: Capture): number {
  const { coarseStep, perG } = sensorScale(sensor);
  // No averaging gets below a step that noise does not blur.
  const roundingMg = (MG_PER_G * coarseStep) / perG / Math.sqrt(12);
  return Math.hypot(captureNoiseMg(capture), roundingMg, SLOW_NOISE.run * scatterMgOf(capture));
}

function observe(basis: Basis, capture: Capture): Observation {
  const { recipe } = basis;
  const u = scaleReading(scalingOf(recipe), capture.mean);
  return {
    // For offsets alone, weightlessness is the same as lying flat with exactly 1 g taken away.
    u: recipe.poses.kind === 'fall' ? add(u, FLAT) : u,
    noiseG: Math.hypot(poseNoiseMg(recipe, capture), recipe.fit.unmodelledMg) / MG_PER_G,
    pose: capture.nominal ? truthOf(basis, capture.nominal) : undefined,
    temperatureC: capture.temperatureC ?? undefined,
  };
}

/** A lot whose non-linearity is known has it corrected, and only what is left of it is allowed for. */
function nonLinearityOf({ recipe, lot }: Basis, model: ModelName): { knownCubicMg?: Vec3; nonLinearityMg: number } {
  const known = model === 'linear12' && lotCorrectionOf(recipe, lot);
  if (known) return { knownCubicMg: known.cubicMg, nonLinearityMg: known.leftMg };
  return { nonLinearityMg: model === 'offset3' ? 0 : recipe.fit.nonLinearityMg };
}

export const spansTemperatures = (captures: Capture[]): boolean =>
  captures.some(({ stage }) => stage !== captures[0].stage);

/** Fits the fit poses. Check poses never move a coefficient, but they can prove its uncertainty too small. */
export function fitCaptures(basis: Basis, captures: Capture[], model: ModelName = basis.recipe.fit.model): Fit {
  const { recipe, survey, gravityMPerS2 } = basis;
  const observations = captures.filter(({ role }) => role === 'fit').map((capture) => observe(basis, capture));
  const fit = fitPoses(observations, {
    model,
    weighted: recipe.fit.weighted,
    alignmentRad: alignmentRad(survey),
    ...nonLinearityOf(basis, model),
    thermal: spansTemperatures(captures) ? recipe.thermal?.kind : undefined,
    scaling: scalingOf(recipe),
    frame: recipe.frame,
    gravityMPerS2,
  });
  const [{ u, noiseG, pose }] = observations;
  const levelled = recipe.poses.kind === 'free' && !needsKnownPoses(model) && pose;
  const checks = captures.filter(({ role }) => role !== 'fit').map((capture) => observe(basis, capture));
  const turned = levelled ? levelFit(fit, u, Math.hypot(noiseG, pose.seatingRad)) : fit;
  return withLeftOut(heldToChecks(turned, checks, Boolean(levelled)), { survey, levelled: Boolean(levelled) });
}

export function residualsOf(basis: Basis, captures: Capture[], calibration: Calibration): Residual[] {
  if (basis.recipe.poses.kind === 'fall') return [];
  return captures.map(({ stage, label, role, nominal, mean, temperatureC }) => {
    const g = gravityFrom(calibration, mean, temperatureC);
    const truth = nominal && truthOf(basis, nominal).gravity;
    return {
      stage,
      label,
      role,
      lengthMg: MG_PER_G * (length(g) - 1),
      angleDeg: truth && angleDeg(g, truth),
      errorMg: truth && scale(subtract(g, truth), MG_PER_G),
    };
  });
}

/**
 * With no jig, a fit goes by lengths, so only the other flat pose can show that one lay askew. Nothing says which it was. The
 * earlier is named, and if they still disagree once that is redone, the other has become the earlier.
 */
function askewFlat(basis: Basis, captures: Capture[]): Capture | null {
  const flats = captures.filter(({ nominal }) => nominal).toSorted((a, b) => a.sequence - b.sequence);
  if (basis.recipe.poses.kind !== 'free' || flats.length < 2) return null;
  const [first, second] = flats.map((capture) => observe(basis, capture));
  const sigmaRad = Math.hypot(first.noiseG, first.pose?.seatingRad ?? 0);
  return angleDeg(first.u, second.u) * RAD_PER_DEG > FLATS_APART * sigmaRad ? flats[0] : null;
}

/**
 * The capture, of one temperature, that disagrees with the others by more than noise and seating explain.
 * This trial fit takes the check poses too, which gives even the tetrahedron redundancy; its coefficients are thrown away.
 */
export function findOutlier(basis: Basis, captures: Capture[]): Capture | null {
  const { poses, fit } = basis.recipe;
  const model =
    poses.kind === 'free' ? 'ellipsoid10' : ['cubic15', 'planar6'].includes(fit.model) ? fit.model : 'linear12';
  const { knownCubicMg, nonLinearityMg } = nonLinearityOf(basis, model);
  try {
    const { suspect } = fitPoses(
      captures.map((capture) => observe(basis, capture)),
      { model, weighted: true, knownCubicMg, nonLinearityMg: BENT_UNIT * nonLinearityMg },
    );
    return suspect === null ? askewFlat(basis, captures) : captures[suspect];
  } catch (error) {
    // Two fit poses and two check poses may not determine the trial model. Then only the limits can judge them.
    if (isPlumblineError(error, 'undetermined')) return null;
    throw error;
  }
}
