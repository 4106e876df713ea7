import { z } from 'zod';
import { calibrationSchema, type Calibration } from '../calibration/calibration';
import { SAME_AXES } from '../calibration/frames';
import { STANDARD_GRAVITY_M_PER_S2 } from '../calibration/gravity';
import { mat3Schema, vec3Schema } from '../calibration/maths/vector';
import { parseOrRefuse, PlumblineError } from '../core/errors';

const fullSchema = z.object({
  format: z.literal(1).optional(),
  calibration: calibrationSchema,
  columns: z.array(z.int()).length(3).optional(),
  signedBits: z.int().min(8).max(32).optional(),
  temperatureColumn: z.int().optional(),
  gyro: z
    .object({
      calibration: calibrationSchema,
      columns: z.array(z.int()).length(3).optional(),
      asked: z.boolean().optional(),
    })
    .nullish(),
});
const plainSchema = z.object({ matrix: mat3Schema, offset: vec3Schema });
const exportedSchema = z.array(z.object({ fit: z.looseObject({}).nullish(), gyro: z.unknown().optional() }));

/** Its columns are where they were in the recording that it came from. */
export type CalibrationFile = z.infer<typeof fullSchema>;

/** Reads what `fit --out` saved, a JSON export of one run, or a bare matrix and offset. */
export function parseCalibrationFile(json: unknown, what: string): CalibrationFile {
  if (Array.isArray(json)) {
    const fitted = parseOrRefuse(exportedSchema, json, what).filter(({ fit }) => fit);
    if (fitted.length !== 1)
      throw new PlumblineError('bad-input', `${what} holds ${fitted.length} fitted runs. It must hold one.`);
    return parseOrRefuse(fullSchema, { ...fitted[0].fit, gyro: fitted[0].gyro }, what);
  }
  if (typeof json === 'object' && json && 'calibration' in json) return parseOrRefuse(fullSchema, json, what);
  const { matrix, offset } = parseOrRefuse(plainSchema, json, what);
  const scaling: Calibration['scaling'] = { zero: [0, 0, 0], perG: 1, axes: SAME_AXES };
  const coefficients = [...matrix.flat(), ...offset];
  return {
    calibration: {
      model: 'linear12',
      scaling,
      frame: 'ned',
      thermal: null,
      coefficients,
      gravityMPerS2: STANDARD_GRAVITY_M_PER_S2,
    },
  };
}
