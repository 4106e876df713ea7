import { z } from 'zod';
import { MAX_SERIAL_BYTES } from '../calibration/block';
import { stillnessLimitsSchema } from '../calibration/capture/stillness';
import { nameSchema, textSchema } from '../core/names';
import { SERIAL_CHARACTERS } from './serial';

// What every kind of recipe has.

export const limit = z.number().positive().max(1e6);
export const lockPolicySchema = z.enum(['automatic', 'confirm', 'never']);
export const maxRetestsSchema = z
  .int()
  .min(0)
  .max(100)
  .default(2)
  .describe('How often a serial that has failed may be run again, until QA allows more.');
export const namingFields = { format: z.literal(1).default(1), name: nameSchema, description: textSchema(200) };

export const captureSchema = z.strictObject({
  seconds: z.number().min(0.05).max(30).describe('How long a capture lasts. With a target, how long it usually does.'),
  targetMg: z
    .number()
    .min(0.001)
    .max(100)
    .nullable()
    .default(null)
    .describe('A capture ends once the standard uncertainty of its mean is this small. Blank keeps its length fixed.'),
  mostSeconds: z
    .number()
    .min(0.05)
    .max(30)
    .default(3)
    .describe('A capture that has not met its target ends after this.'),
  toleranceDeg: z
    .number()
    .min(0.1)
    .max(25)
    .describe('How far the raw reading may point from a pose and still count as that pose.'),
  roughZero: z
    .boolean()
    .default(false)
    .describe('Reads the unit flat first, for a sensor whose offset may hide which pose it is in.'),
  stillness: stillnessLimitsSchema,
});

const serialLength = z.int().min(1).max(MAX_SERIAL_BYTES);

export const serialRuleSchema = z
  .strictObject({
    prefix: z.string().regex(SERIAL_CHARACTERS, 'holds a character that no serial may'),
    minLength: serialLength,
    maxLength: serialLength,
  })
  .refine(
    ({ prefix, minLength, maxLength }) => Math.max(minLength, prefix.length) <= maxLength,
    'no serial can meet it',
  );
