import { z } from 'zod';
import { PlumblineError } from '../core/errors';
import { axesSchema, FRAME_NAMES, FRAMES, permutationMatrix, permute } from './frames';
import { STANDARD_GRAVITY_M_PER_S2 } from './gravity';
import { mat3, multiply, scale, subtract, transform, vec3Schema, type Mat3, type Vec3 } from './maths/vector';
import { ALL_MODEL_NAMES, evaluate, IDENTITY_SET, matrixOf, offsetOf, setSize } from './models';
import { clampTemperature, REFERENCE_C, setCount, setWeights, thermalSchema } from './thermal';

/** Takes a reading in the sensor's own units and axes to `u`: roughly g, in the product's axes. */
const scalingSchema = z.object({ zero: vec3Schema, perG: z.number().positive(), axes: axesSchema });
export type Scaling = z.infer<typeof scalingSchema>;

/** The one formula: `g = frame(W·u + V + C∘u³)`, where `u = axes(reading - zero) / perG`. */
export const calibrationSchema = z
  .object({
    model: z.enum(ALL_MODEL_NAMES),
    scaling: scalingSchema,
    frame: z.enum(FRAME_NAMES),
    thermal: thermalSchema.nullable(),
    /** One set, or one for each term of the thermal model. */
    coefficients: z.array(z.number()),
    /** What 1 g was worth where the unit was calibrated. */
    gravityMPerS2: z.number().positive(),
  })
  .refine(({ model, thermal, coefficients }) => coefficients.length === setSize(model) * setCount(thermal), {
    path: ['coefficients'],
    error: 'the count does not match the model',
  });
export type Calibration = z.infer<typeof calibrationSchema>;

export const scaleReading = ({ zero, perG, axes }: Scaling, reading: Vec3): Vec3 =>
  scale(permute(axes, subtract(reading, zero)), 1 / perG);

export function blendSets(coefficients: number[], weights: number[]): number[] {
  if (weights.length === 1) return coefficients;
  const size = coefficients.length / weights.length;
  return Array.from({ length: size }, (_, i) =>
    weights.reduce((total, weight, set) => total + weight * coefficients[set * size + i], 0),
  );
}

/** The weight of each set at a temperature, clamped to the calibrated range. */
export function weightsAt({ thermal }: Calibration, temperatureC: number = REFERENCE_C): number[] {
  return thermal ? setWeights(thermal, clampTemperature(thermal, temperatureC)) : [1];
}

export const setAt = (calibration: Calibration, temperatureC?: number): number[] =>
  blendSets(calibration.coefficients, weightsAt(calibration, temperatureC));

/** Gravity in the product's frame, in g: what poses are compared with. */
export function gravityFrom(calibration: Calibration, reading: Vec3, temperatureC?: number | null): Vec3 {
  if (calibration.thermal && typeof temperatureC !== 'number') {
    throw new PlumblineError('bad-input', 'This calibration depends on temperature, but the reading has none.');
  }
  return evaluate(setAt(calibration, temperatureC ?? undefined), scaleReading(calibration.scaling, reading));
}

export interface CalibratedReading {
  /** In the calibration's frame. */
  g: Vec3;
  /** The temperature was outside the calibrated range, so the nearest end of the range was used. */
  clamped: boolean;
}

export function applyCalibration(calibration: Calibration, reading: Vec3, temperatureC?: number): CalibratedReading {
  const { thermal, frame } = calibration;
  const g = permute(FRAMES[frame], gravityFrom(calibration, reading, temperatureC));
  const clamped = !!thermal && temperatureC !== undefined && clampTemperature(thermal, temperatureC) !== temperatureC;
  return { g, clamped };
}

/** The linear part as `g = matrix · reading + offset`, with the reading in its own units. */
export function inReadingUnits(calibration: Calibration, temperatureC?: number): { matrix: Mat3; offset: Vec3 } {
  const { zero, perG, axes } = calibration.scaling;
  const set = setAt(calibration, temperatureC);
  const toFrame = permutationMatrix(FRAMES[calibration.frame]);
  const unscaled = multiply(toFrame, multiply(matrixOf(set), permutationMatrix(axes)));
  const matrix = mat3((row, column) => unscaled[row][column] / perG);
  return { matrix, offset: subtract(transform(toFrame, offsetOf(set)), transform(matrix, zero)) };
}

export const uncalibrated = (scaling: Scaling): Calibration => ({
  model: 'linear12',
  scaling,
  frame: 'ned',
  thermal: null,
  coefficients: IDENTITY_SET,
  gravityMPerS2: STANDARD_GRAVITY_M_PER_S2,
});
