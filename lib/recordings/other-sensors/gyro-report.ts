import { z } from 'zod';
import { gyroscopeSchema } from '../../calibration/gyroscope/gyroscope';
import { mat3Schema, vec3Schema } from '../../calibration/maths/vector';

export const recordedGyroSchema = gyroscopeSchema.extend({
  /** rad/s = matrix · reading + offset, in the axes of the calibrated accelerometer. With a thermal model, at 25 °C. */
  matrix: mat3Schema,
  offset: vec3Schema,
  columns: z.array(z.int()),
  /** It was asked for, so `apply` gives its rates too. */
  asked: z.boolean(),
});
export type RecordedGyro = z.infer<typeof recordedGyroSchema>;
