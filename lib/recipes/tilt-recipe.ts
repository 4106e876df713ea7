import { z } from 'zod';
import { textSensorSchema } from '@/hardware/sensors/text';
import { CURVE_KINDS } from '../calibration/other-sensors/curve';
import { captureSchema, limit, maxRetestsSchema, namingFields, serialRuleSchema } from './fields';

const angle = z.number().min(-89).max(89);

/** Gives one axis of a tilt sensor its curve, from reference angles of roll. The curve has no block, so there is no store. */
export const tiltRecipeSchema = z.strictObject({
  kind: z.literal('tilt'),
  ...namingFields,
  sensor: textSensorSchema,
  store: z.null(),
  serial: serialRuleSchema,
  references: z
    .array(
      z.strictObject({
        angleDeg: angle,
        typicalReading: z.number().describe('Only to tell which angle a unit is at.'),
      }),
    )
    .min(2)
    .max(37),
  checksDeg: z.array(angle).min(2).max(12),
  referenceDeg: z.number().min(0).max(5).describe('The standard uncertainty of each angle.'),
  capture: captureSchema,
  curve: z.strictObject({ kind: z.enum(CURVE_KINDS), degree: z.int().min(1).max(9).describe('Of a polynomial.') }),
  limits: z.strictObject({
    noiseDeg: limit,
    zeroDeg: limit.describe(
      'How far from level a typical unit would be, at the reading that this one gives when level.',
    ),
    spanPercent: limit.describe("Between the outermost references, against a typical unit's."),
    checkAngleDeg: limit,
  }),
  maxRetests: maxRetestsSchema,
});
export type TiltRecipe = z.infer<typeof tiltRecipeSchema>;
