import { z } from 'zod';
import type { surveySchema } from '../calibration/fixtures/fixture';
import { POSE_SET_NAMES } from '../calibration/fixtures/pose-sets';
import { MODEL_NAMES } from '../calibration/models';
import { THERMAL_KINDS } from '../calibration/thermal';
export const threeColumnsSchema = z
  .string()
  .transform((text) => text.split(',').map((name) => name.trim()))
  .pipe(z.array(z.string().min(1)).length(3, 'must name three columns, such as x,y,z or 2,3,4'));

export const SENSOR_KINDS = ['accelerometer', 'magnetometer'] as const;
export type SensorKind = (typeof SENSOR_KINDS)[number];

export const ANGLE_USES = ['truth', 'ignore'] as const;

export const fitOptionsSchema = z.object({
  model: z.enum(MODEL_NAMES).optional(),
  poses: z.enum(POSE_SET_NAMES).optional(),
  columns: threeColumnsSchema.optional(),
  truthColumns: threeColumnsSchema.optional(),
  angles: z.enum(ANGLE_USES).optional(),
  gyroColumns: threeColumnsSchema.optional(),
  temperatureColumn: z.string().trim().min(1).optional(),
  sensor: z.enum(SENSOR_KINDS).optional(),
  signedBits: z.coerce.number().int().min(8).max(32).optional(),
  rate: z.coerce.number().min(1).max(100_000).optional(),
  rows: z.enum(['samples', 'poses']).optional(),
  perG: z.coerce.number().min(1e-9).max(1e12).optional(),
  thermal: z.enum(THERMAL_KINDS).optional(),
});
export type RecordingOptions = z.infer<typeof fitOptionsSchema> & { fixture?: z.infer<typeof surveySchema> };
