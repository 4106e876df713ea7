import { z } from 'zod';
import { calibrationSchema } from '../calibration/calibration';
import { fitSchema } from '../calibration/fitting/fit';
import { uncertaintySchema } from '../calibration/fitting/uncertainty';
import type { surveySchema } from '../calibration/fixtures/fixture';
import { POSE_SET_NAMES } from '../calibration/fixtures/pose-sets';
import { mat3Schema, vec3Schema } from '../calibration/maths/vector';
import { ALL_MODEL_NAMES, MODEL_NAMES } from '../calibration/models';
import { THERMAL_KINDS } from '../calibration/thermal';

export const threeColumnsSchema = z
  .string()
  .transform((text) => text.split(',').map((name) => name.trim()))
  .pipe(z.array(z.string().min(1)).length(3, 'must name three columns, such as x,y,z or 2,3,4'));

export const fitOptionsSchema = z.object({
  model: z.enum(MODEL_NAMES).optional(),
  poses: z.enum(POSE_SET_NAMES).optional(),
  columns: threeColumnsSchema.optional(),
  truthColumns: threeColumnsSchema.optional(),
  rows: z.enum(['samples', 'poses']).optional(),
  perG: z.coerce.number().min(1e-9).max(1e12).optional(),
  thermal: z.enum(THERMAL_KINDS).optional(),
});
export type RecordingOptions = z.infer<typeof fitOptionsSchema> & { fixture?: z.infer<typeof surveySchema> };

const { residual: errorSize, leaveOneOut } = fitSchema.shape;

const sweepSchema = z.object({
  minC: z.number(),
  maxC: z.number(),
  /** Scatter of the rows on each axis: about their mean, and about the fitted drift. */
  beforeRmsMg: vec3Schema,
  afterRmsMg: vec3Schema,
  /** Cooling less heating, at one temperature; null unless the sweep passes it both ways. */
  hysteresis: z.object({ atC: z.number(), mg: vec3Schema }).nullable(),
});
export type Sweep = z.infer<typeof sweepSchema>;

/** What `fit` prints and saves: the calibration file. */
export const fitReportSchema = z.object({
  format: z.literal(1),
  model: z.enum(ALL_MODEL_NAMES),
  poses: z.int(),
  rows: z.enum(['samples', 'poses']),
  /** The positions, from 1, of x, y and z in the file. */
  columns: z.array(z.int()),
  /** calibrated g = matrix · reading + offset; for a thermal model, at 25 °C. */
  matrix: mat3Schema,
  offset: vec3Schema,
  /** | |g| - 1 | over the poses: fitted, uncalibrated, and with each predicted from the others. */
  residual: errorSize,
  before: errorSize,
  leaveOneOut,
  redundancy: z.int(),
  weighted: z.boolean(),
  /** For known poses, in g², on each axis. */
  sumOfSquaredResiduals: vec3Schema.nullable(),
  uncertainty: uncertaintySchema,
  calibration: calibrationSchema,
  sweep: sweepSchema.nullable(),
  /** What was decided from the data. */
  notes: z.array(z.string()),
  warnings: z.array(z.string()),
});
export type FitReport = z.infer<typeof fitReportSchema>;
