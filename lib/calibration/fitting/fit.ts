import { z } from 'zod';
import { PlumblineError } from '../../core/errors';
import { blendSets, calibrationSchema, type Calibration, type Scaling } from '../calibration';
import { SAME_AXES, type Frame } from '../frames';
import { STANDARD_GRAVITY_M_PER_S2 } from '../gravity';
import { largest, rms } from '../maths/statistics';
import { length, MG_PER_G, scale, type Vec3 } from '../maths/vector';
import { CUBIC_AT, evaluate, MODELS, needsKnownPoses, withKnownCubic, type Model, type ModelName } from '../models';
import { planThermal, setWeights, type Thermal, type ThermalKind } from '../thermal';
import { requireKnownPoses, startFreePoses } from './determine';
import type { Observation, Problem } from './equations';
import { findSuspect, leaveEachOut } from './leave-one-out';
import { covarianceOf, cubicShifts, solve, type Solution } from './solve';
import { uncertaintyOf, uncertaintySchema } from './uncertainty';

const errorSizeSchema = z.object({ rmsMg: z.number(), maxMg: z.number() });
export type ErrorSize = z.infer<typeof errorSizeSchema>;

export const fitSchema = z.object({
  calibration: calibrationSchema,
  uncertainty: uncertaintySchema,
  weighted: z.boolean(),
  /** | |g| - 1 | over the poses that were fitted. It means nothing when `redundancy` is 0. */
  residual: errorSizeSchema,
  /** Equations beyond the number of unknowns. */
  redundancy: z.int(),
  /**
   * The same error when each pose is predicted from the others; null where they cannot predict it. Opposite poses predict
   * each other's length whatever the fixture's error, so for known poses the whole vector's error is given too.
   */
  leaveOneOut: errorSizeSchema.extend({ vectorRmsMg: z.number().nullable() }).nullable(),
  /** The index of a pose that disagrees with the others. It is still in the fit. */
  suspect: z.int().nullable(),
});
export type Fit = z.infer<typeof fitSchema>;

export interface FitOptions {
  model: ModelName;
  /** Weigh each pose's length by its noise and its direction by the angle uncertainty. */
  weighted?: boolean;
  /** Trust the observations' uncertainties, or take them from the residuals where there are any. */
  noise?: 'stated' | 'scatter';
  alignmentRad?: Vec3;
  /** The standard deviation of each axis's cubic term at 1 g. Stated uncertainties then allow for what it does. */
  nonLinearityMg?: number;
  /** With `linear12`: cubic terms that are known. They go into the calibration as they are, which makes it `cubic15`. */
  knownCubicMg?: Vec3;
  thermal?: ThermalKind;
  minSpanC?: number;
  /** How the observations were scaled. It is only carried into the calibration, like the two below. */
  scaling?: Scaling;
  frame?: Frame;
  gravityMPerS2?: number;
}

export function errorSize(errorsG: number[]): ErrorSize {
  return { rmsMg: MG_PER_G * rms(errorsG), maxMg: MG_PER_G * largest(errorsG.map(Math.abs)) };
}

/** Fits a model to still poses, or refuses with the reason why they cannot determine it. */
export function fitPoses(observations: Observation[], options: FitOptions): Fit {
  const { model, knownCubicMg } = options;
  const known = model === 'linear12' && knownCubicMg && withKnownCubic(scale(knownCubicMg, 1 / MG_PER_G));
  return fitModel(known || MODELS[model], needsKnownPoses(model), observations, options);
}

export function fitModel(
  model: Model,
  knownPoses: boolean,
  observations: Observation[],
  options: Omit<FitOptions, 'model'>,
): Fit {
  if (!observations.every(({ u, noiseG }) => u.every(Number.isFinite) && noiseG > 0 && noiseG < Infinity)) {
    throw new PlumblineError('bad-input', 'A pose has a reading or a noise that is not a finite number.');
  }
  const problem: Problem = {
    model,
    thermal: thermalFor(observations, options),
    observations: knownPoses ? observations : observations.map((one) => ({ ...one, pose: undefined })),
    weighted: options.weighted ?? false,
    alignmentRad: options.alignmentRad ?? [0, 0, 0],
    cubicG: model.terms.flat().includes(CUBIC_AT) ? 0 : (options.nonLinearityMg ?? 0) / MG_PER_G,
  };
  const solution = knownPoses ? solveKnownPoses(problem) : solve(problem, startFreePoses(problem));
  const calibration: Calibration = {
    model: model.name,
    scaling: options.scaling ?? { zero: [0, 0, 0], perG: 1, axes: SAME_AXES },
    frame: options.frame ?? 'ned',
    thermal: problem.thermal,
    coefficients: solution.coefficients,
    gravityMPerS2: options.gravityMPerS2 ?? STANDARD_GRAVITY_M_PER_S2,
  };
  const noise = options.noise === 'scatter' && solution.redundancy > 0 ? 'scatter' : 'stated';
  const leftOut = leaveEachOut(solution);
  const predicted = leftOut.flatMap(({ radialG }) => radialG ?? []);
  const vectors = leftOut.flatMap(({ vectorG }) => vectorG ?? []);
  const lengthErrors = observations.map(({ u, temperatureC }) => {
    const set = blendSets(solution.coefficients, setWeights(problem.thermal, temperatureC));
    return length(evaluate(set, u)) - 1;
  });
  const nonLinearity =
    options.nonLinearityMg === undefined || noise === 'scatter'
      ? undefined
      : { sigmaMg: MG_PER_G * (problem.cubicG ?? 0), shifts: cubicShifts(problem, solution) };
  const fit = fitSchema.safeParse({
    calibration,
    uncertainty: uncertaintyOf(calibration, covarianceOf(problem, solution, noise), nonLinearity),
    weighted: problem.weighted,
    residual: errorSize(lengthErrors),
    redundancy: solution.redundancy,
    leaveOneOut:
      predicted.length === observations.length
        ? { ...errorSize(predicted), vectorRmsMg: vectors.length ? errorSize(vectors).rmsMg : null }
        : null,
    // Unweighted residuals are not in units of their uncertainty, so only their own scatter can judge them.
    suspect: findSuspect(solution, leftOut, problem.weighted ? noise : 'scatter'),
  });
  if (fit.success) return fit.data;
  throw new PlumblineError('undetermined', `The ${model.name} fit gives figures that are not finite.`);
}

function solveKnownPoses(problem: Problem): Solution {
  requireKnownPoses(problem);
  const ordinary = solve({ ...problem, weighted: false });
  return problem.weighted ? solve(problem, ordinary.terms) : ordinary;
}

function thermalFor(observations: Observation[], options: Omit<FitOptions, 'model'>): Thermal | null {
  if (!options.thermal) return null;
  const temperaturesC = observations.map(({ temperatureC }) => temperatureC ?? NaN);
  if (!temperaturesC.every(Number.isFinite)) {
    throw new PlumblineError('undetermined', 'A thermal fit needs the temperature of every pose.');
  }
  return planThermal(options.thermal, temperaturesC, options.minSpanC);
}
