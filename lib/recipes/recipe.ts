import { z } from 'zod';
import { sensorAxes, sensorScale, sensorSettingsSchema } from '@/hardware/sensors/catalogue';
import { storeSettingsSchema, storeTraits } from '@/hardware/stores/catalogue';
import type { Scaling } from '../calibration/calibration';
import { USUAL_NON_LINEARITY_MG } from '../calibration/fitting/uncertainty';
import { anglesSchema, ANY_POSE_SET_NAMES, MOST_OWN_POSES } from '../calibration/fixtures/pose-sets';
import { FRAME_NAMES, mountingSchema } from '../calibration/frames';
import { layoutSchema } from '../calibration/layout/layout';
import { ALL_MODEL_NAMES, FREE_POSE_MODELS } from '../calibration/models';
import { MAX_KNOTS, THERMAL_KINDS } from '../calibration/thermal';
import { textSchema } from '../core/names';
import { jigSchema, type RolledJig } from '../jig/settings';
import { jigPoses } from '../jig/shape';
import { angleRecipeSchema } from './angle-recipe';
import { captureSchema, limit, lockPolicySchema, maxRetestsSchema, namingFields, serialRuleSchema } from './fields';
import { tiltRecipeSchema, type TiltRecipe } from './tilt-recipe';

const range = z.tuple([z.number(), z.number()]).refine(([low, high]) => low < high, 'the low limit must come first');

export const LEAST_FREE_POSES = 10;

const cubicTerm = z.number().min(-100).max(100);

const posesSchema = z.discriminatedUnion('kind', [
  z.strictObject({
    kind: z.literal('fixture'),
    set: z.enum(ANY_POSE_SET_NAMES),
    angles: z.array(anglesSchema).max(MOST_OWN_POSES).default([]).describe('The fit poses, if the set is "own".'),
    checks: z.array(anglesSchema).max(12),
    order: z.enum(['numbered', 'least-turning']).default('numbered').describe('In which the poses are asked for.'),
    poseDeg: z
      .number()
      .min(0)
      .max(5)
      .describe('How far each pose is from its drawing, about each axis, until a survey.'),
    seatingDeg: z.number().min(0).max(5).describe('How much one seating differs from the next, until a survey.'),
    jig: jigSchema
      .nullable()
      .default(null)
      .describe("Plumbline's own jig, rolled like a die. The screen then shows it, and takes the poses in any order."),
  }),
  z.strictObject({
    kind: z.literal('free'),
    count: z.int().min(LEAST_FREE_POSES).max(30).describe('Hand-placed poses after the flat one.'),
    flatDeg: z.number().min(0).max(5).describe('How level the surface for the flat pose is.'),
  }),
  z.strictObject({ kind: z.literal('fall') }),
]);

const compassSchema = z.strictObject({
  model: z.enum(FREE_POSE_MODELS),
  fieldUt: range.describe("The field's strength at the fixture, as the unit measures it."),
  hardIronUt: limit,
  softIronPercent: limit,
  fieldErrorPercent: limit.describe("Of the field's strength after calibration, in any pose."),
  headingDeg: limit.describe('Of each check pose, from their mean. They must all have one heading.'),
});

const gyroSchema = z.strictObject({
  fit: z.enum(['matrix', 'bias']).describe('matrix adds scale and misalignment, from the turns between the poses.'),
  clock: z
    .enum(['station', 'sensor'])
    .describe("station gives true rad/s. sensor suits firmware that integrates with the part's nominal period."),
  clockPercent: limit.describe("How far the part's sample rate may be from its nominal one."),
  noiseDps: limit,
  biasDps: limit,
  biasDriftDpsPerC: limit.describe('In a thermal recipe.'),
  gainPercent: limit,
  misalignmentPercent: limit.describe("Of any axis, from the accelerometer's."),
  turnDeg: limit.describe('How far a fit of the other turns may miss each one.'),
  worstErrorPercent: limit.describe('Of any term of the matrix. Further turns are asked for until it is met.'),
});

const thermalSchema = z.strictObject({
  kind: z.enum(THERMAL_KINDS),
  setpointsC: z
    .array(z.number().min(-55).max(150))
    .min(2)
    .max(MAX_KNOTS)
    .describe('In the order that they are visited.'),
  thermometer: z
    .enum(['socket', 'sensor'])
    .default('socket')
    .describe("What the coefficients go by. The sensor's own is the one that firmware can read."),
  toleranceC: z.number().min(0.2).max(20),
  stableWithinC: z
    .number()
    .min(0.03)
    .max(5)
    .describe('The unit is stable once it has stayed within stableWithinC for stableSeconds.'),
  stableSeconds: z.number().min(2).max(3600),
  offsetDriftMgPerC: limit,
  gainDriftPercentPerC: limit,
  mountingDriftDeg: limit.describe('How far the chip may seem to turn between temperatures.'),
});

const recipeShape = z.strictObject({
  kind: z.literal('accelerometer'),
  ...namingFields,
  sensor: sensorSettingsSchema,
  mounting: mountingSchema,
  frame: z.enum(FRAME_NAMES),
  store: storeSettingsSchema.nullable().describe('With none, the coefficients are only recorded.'),
  layout: layoutSchema
    .nullable()
    .default(null)
    .describe("The firmware's own struct. With none, the unit gets Plumbline's block."),
  serial: serialRuleSchema,
  poses: posesSchema,
  sweepPoses: z
    .int()
    .min(0)
    .max(500)
    .default(0)
    .describe('Further poses, for a positioner, that measure the error surface.'),
  capture: captureSchema,
  fit: z.strictObject({
    model: z.enum(ALL_MODEL_NAMES),
    weighted: z.boolean(),
    unmodelledMg: z
      .number()
      .min(0)
      .max(100)
      .describe("What else the model cannot follow. It is added to each capture's noise."),
    nonLinearityMg: z
      .number()
      .min(0)
      .max(100)
      .default(USUAL_NON_LINEARITY_MG)
      .describe("The standard deviation of each axis's cubic term at 1 g. The stated error allows for it."),
    lots: z
      .array(
        z.strictObject({
          lot: textSchema(64).min(1),
          cubicMg: z.tuple([cubicTerm, cubicTerm, cubicTerm]).describe("Cx, Cy and Cz, in the product's axes."),
          leftMg: z.number().min(0).max(100).describe('What nonLinearityMg is for this lot, once it is corrected.'),
        }),
      )
      .max(100)
      .default([])
      .describe('A non-linearity that a lot shares. It is corrected in every unit that is run under that lot.'),
  }),
  thermal: thermalSchema.nullable(),
  compass: compassSchema.nullable().default(null),
  gyro: gyroSchema.nullable().default(null),
  limits: z.strictObject({
    selfTestMg: z.strictObject({ x: range, y: range, z: range }).nullable(),
    noiseMg: limit,
    offsetMg: limit,
    gainPercent: limit,
    crossAxisPercent: limit,
    mountingDeg: limit,
    checkLengthMg: limit,
    checkAngleDeg: limit,
    worstErrorMg: limit,
    guardBand: z
      .number()
      .min(0)
      .max(6)
      .describe('Each limit is drawn in by this many standard uncertainties of its measurement.'),
  }),
  lockPolicy: lockPolicySchema,
  maxRetests: maxRetestsSchema,
});
/** How an accelerometer product is calibrated. */
export type Recipe = z.infer<typeof recipeShape>;

/** Any recipe whose unit is turned through poses. */
export type PosedRecipe = Recipe | TiltRecipe;

/** Reads a recipe that is already in the records, where it was checked on the way in. */
export const storedRecipeSchema = z.discriminatedUnion('kind', [recipeShape, tiltRecipeSchema, angleRecipeSchema], {
  error: 'must be "accelerometer", "tilt" or "angle". Is this a recipe?',
});
export type AnyRecipe = z.infer<typeof storedRecipeSchema>;

export function scalingOf({ sensor, mounting }: Recipe): Scaling {
  const { zero, perG } = sensorScale(sensor);
  return { zero: [zero, zero, zero], perG, axes: sensorAxes(sensor, mounting) };
}

export const usesFixture = (recipe: AnyRecipe): boolean =>
  recipe.kind === 'tilt' || (recipe.kind === 'accelerometer' && recipe.poses.kind === 'fixture');

/** Where in a recipe, and the cure. */
export type RecipeProblem = [path: string, message: string];

export const canLock = (recipe: AnyRecipe): boolean =>
  recipe.kind === 'angle' || (recipe.store !== null && storeTraits(recipe.store).locks);

export const lotCorrectionOf = (
  { fit }: Recipe,
  lot: string | null | undefined,
): Recipe['fit']['lots'][number] | undefined => fit.lots.find((one) => one.lot.toLowerCase() === lot?.toLowerCase());

/** What a screen needs to draw a recipe's own jig; null if it has none. */
export function rolledJigOf(recipe: PosedRecipe): RolledJig | null {
  if (recipe.kind === 'tilt' || recipe.poses.kind !== 'fixture' || !recipe.poses.jig) return null;
  return { settings: recipe.poses.jig, poses: jigPoses(recipe.poses) };
}
