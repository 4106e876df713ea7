import { z } from 'zod';
import { mlx90381Schema } from '@/hardware/stores/mtp/mlx90381';
import { limit, lockPolicySchema, maxRetestsSchema, namingFields, serialRuleSchema } from './fields';

/** Trims a sine and cosine angle sensor while the operator turns a magnet. */
export const angleRecipeSchema = z.strictObject({
  kind: z.literal('angle'),
  ...namingFields,
  store: mlx90381Schema,
  serial: serialRuleSchema,
  amplitudePercent: z
    .number()
    .min(5)
    .max(44)
    .describe('The wanted amplitude of each output, as a share of the supply.'),
  limits: z.strictObject({
    outputOffsetPercent: limit.describe('From mid-supply, as a share of the supply.'),
    amplitudeErrorPercent: limit,
    mismatchPercent: limit,
    phaseDeg: limit,
    angleErrorDeg: limit,
    scatterPercent: limit.describe('About the ellipse, as a share of the amplitude.'),
  }),
  lockPolicy: lockPolicySchema,
  maxRetests: maxRetestsSchema,
});
export type AngleRecipe = z.infer<typeof angleRecipeSchema>;
