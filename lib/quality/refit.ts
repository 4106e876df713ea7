import { z } from 'zod';
import { fitSchema } from '../calibration/fitting/fit';
import { centroid } from '../calibration/maths/vector';
import type { ModelName } from '../calibration/models';
import { phrase } from '../core/phrase';
import { SpokenError } from '../core/spoken';
import { fitCaptures, residualsOf } from '../judging/fit-captures';
import { byNumber, currentCaptures, residualSchema, type FullRun } from '../records/run';

export const refitSchema = z.object({ fit: fitSchema, residuals: z.array(residualSchema) });
export type Refit = z.infer<typeof refitSchema>;

/** Fits a run's stored samples with another model, by the recipe and survey that the run had. Nothing is saved. */
export function refit(run: FullRun, model: ModelName): Refit {
  if (!run.fit || run.recipeDefinition.kind !== 'accelerometer')
    throw new SpokenError('undetermined', phrase('runs.noPosesToFit'));
  const basis = {
    recipe: run.recipeDefinition,
    survey: run.survey,
    lot: run.lot,
    gravityMPerS2: run.fit.calibration.gravityMPerS2,
  };
  const captures = byNumber(currentCaptures(run.captures)).map((capture) => ({
    ...capture,
    mean: centroid(capture.samples),
  }));
  const fit = fitCaptures(basis, captures, model);
  return { fit, residuals: residualsOf(basis, captures, fit.calibration) };
}
