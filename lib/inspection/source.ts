import { z } from 'zod';
import { calibrationSchema, gravityFrom, type Calibration } from '../calibration/calibration';
import { angleFrom, curveSchema } from '../calibration/other-sensors/curve';
import { gravityAt } from '../calibration/fixtures/pose-sets';
import { REFERENCE_C } from '../calibration/thermal';
import { vec3Schema, type Vec3 } from '../calibration/maths/vector';

// What passes from a socket or a recording to the inspection page.

const conversionSchema = z.union([calibrationSchema, curveSchema.pick({ kind: true, coefficients: true })]);
export type Conversion = z.infer<typeof conversionSchema>;

export const sourceSchema = z.object({
  unit: z.string(),
  channels: z.int(),
  rateHz: z.number(),
  /** The step between readings, in g; 0 where they have none. */
  stepG: z.number(),
  /** By the part's nominal figures. */
  nominal: conversionSchema,
  calibrated: conversionSchema.nullable(),
  /** The magnetometer's calibration. */
  compass: calibrationSchema.nullable(),
  /** Where the calibration came from, or why there is none. */
  origin: z.string(),
});
export type Source = z.infer<typeof sourceSchema>;

export const batchSchema = z.object({
  samples: z.array(vec3Schema),
  fields: z.array(vec3Schema).optional(),
  temperaturesC: z.array(z.number()).optional(),
});
export type Batch = z.infer<typeof batchSchema>;

export interface BusPart {
  address: string;
  /** What the recipe or the rig puts there; null if neither does. */
  expected: string | null;
  answers: boolean;
}

export interface MemoryContents {
  hex: string;
  locked: boolean;
  blocks: { serial: string; calibration: Calibration }[];
  /** Why there is no block. */
  refusal: string | null;
}

export type InspectionEvent =
  | { kind: 'bus'; parts: BusPart[] }
  | { kind: 'memory'; memory: MemoryContents }
  | { kind: 'source'; source: Source }
  | { kind: 'samples'; batch: Batch }
  | { kind: 'problem'; message: string };

/** Gravity in the product's frame. A sensor with two axes is taken to be face up. */
export function convert(conversion: Conversion, reading: Vec3, channels: number, temperatureC?: number): Vec3 {
  if ('kind' in conversion) return gravityAt({ pitchDeg: 0, rollDeg: angleFrom(conversion, reading[0]) });
  const [x, y, third] = gravityFrom(conversion, reading, temperatureC ?? REFERENCE_C);
  return [x, y, channels === 3 ? third : Math.sqrt(Math.max(0, 1 - x * x - y * y))];
}
