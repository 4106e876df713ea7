import { setImmediate } from 'node:timers/promises';
import { z } from 'zod';
import { gravityFrom, scaleReading } from '../calibration/calibration';
import { fitSchema } from '../calibration/fitting/fit';
import { angleDeg, length, MG_PER_G, normalise, vec3Schema, type Vec3 } from '../calibration/maths/vector';
import { FREE_POSE_MODELS, MODEL_NAMES, type RecordingModel } from '../calibration/models';
import { isPlumblineError, PlumblineError } from '../core/errors';
import { fitPrepared, reportOn } from './fit';
import type { Prepared } from './prepare';
import { fitReportSchema } from './report';
import { statedError } from './stated-error';

/** Seven fits of more than this would hold up the station's sockets. */
const MAX_COMPARED_POSES = 2000;

const errorsSchema = z.object({
  /** For each pose: |g| - 1, and the angle from its true direction where that is known. */
  radialMg: z.array(z.number()),
  tiltDeg: z.array(z.number()).nullable(),
});
export type PoseErrors = z.infer<typeof errorsSchema>;

const trialSchema = z.union([
  fitSchema.pick({ residual: true, leaveOneOut: true, redundancy: true }).extend({
    model: z.enum(MODEL_NAMES),
    worstRadialMg: z.number(),
    withheld: z.string().nullable(),
    errors: errorsSchema,
  }),
  z.object({ model: z.enum(MODEL_NAMES), refusal: z.string() }),
]);

export const comparisonSchema = z.object({
  report: fitReportSchema,
  /** Where each pose points. */
  directions: z.array(vec3Schema),
  before: errorsSchema,
  models: z.array(trialSchema),
});
export type Comparison = z.infer<typeof comparisonSchema>;

function errorsOf({ captures }: Prepared, read: (mean: Vec3, temperatureC?: number) => Vec3): PoseErrors {
  const readings = captures.map(({ mean, temperatureC }) => read(mean, temperatureC));
  return {
    radialMg: readings.map((g) => MG_PER_G * (length(g) - 1)),
    tiltDeg: captures[0].truth && readings.map((g, i) => angleDeg(g, captures[i].truth ?? g)),
  };
}

function tryModel(prepared: Prepared, model: RecordingModel): z.infer<typeof trialSchema> {
  try {
    const fit = fitPrepared(prepared, model);
    const { calibration, residual, leaveOneOut, redundancy } = fit;
    const { uncertainty, withheld } = statedError(prepared, fit);
    const errors = errorsOf(prepared, (mean, temperatureC) => gravityFrom(calibration, mean, temperatureC));
    return { model, residual, leaveOneOut, redundancy, worstRadialMg: uncertainty.worstRadialMg, withheld, errors };
  } catch (error) {
    if (isPlumblineError(error, 'undetermined')) return { model, refusal: error.message };
    throw error;
  }
}

/** The chosen fit, and beside it every model on the same poses. */
export async function compareModels(prepared: Prepared): Promise<Comparison> {
  const { captures, scaling, sweep } = prepared;
  if (captures.length > MAX_COMPARED_POSES) {
    throw new PlumblineError(
      'too-large',
      `The file has ${captures.length} poses, and this page takes ${MAX_COMPARED_POSES}. Use plumbline fit.`,
    );
  }
  const report = reportOn(prepared);
  const models: Comparison['models'] = [];
  for (const model of sweep ? [] : prepared.sensor === 'magnetometer' ? FREE_POSE_MODELS : MODEL_NAMES) {
    await setImmediate();
    models.push(tryModel(prepared, model));
  }
  return {
    report,
    directions: captures.map(
      ({ truth, mean, temperatureC }) => truth ?? normalise(gravityFrom(report.calibration, mean, temperatureC)),
    ),
    before: errorsOf(prepared, (mean) => scaleReading(scaling, mean)),
    models,
  };
}
