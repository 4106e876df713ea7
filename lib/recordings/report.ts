import { z } from 'zod';
import { calibrationSchema } from '../calibration/calibration';
import { fitSchema } from '../calibration/fitting/fit';
import { uncertaintySchema } from '../calibration/fitting/uncertainty';
import { mat3Schema, vec3Schema } from '../calibration/maths/vector';
import { ALL_MODEL_NAMES } from '../calibration/models';
import { recordedGyroSchema } from './other-sensors/gyro-report';
import { fieldSchema } from './other-sensors/magnetometer';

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
  /** Why the worst errors are only an allowance; null where they are measured. */
  withheld: z.string().nullable(),
  sweep: sweepSchema.nullable(),
  /** For a magnetometer, whose "g" is the field's strength and whose "mg" are thousandths of that. */
  field: fieldSchema.optional(),
  gyro: recordedGyroSchema.optional(),
  /** As they were given, for `apply`. */
  signedBits: z.int().optional(),
  temperatureColumn: z.int().optional(),
  /** What was decided from the data. */
  notes: z.array(z.string()),
  warnings: z.array(z.string()),
});
export type FitReport = z.infer<typeof fitReportSchema>;
