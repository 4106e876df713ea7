import { z } from 'zod';
import { sensorScale, sensorSettingsSchema } from '@/hardware/sensors/catalogue';
import { storeAddresses, storeCapacity, storeSettingsSchema } from '@/hardware/stores/catalogue';
import { blockSize } from '../calibration/block';
import type { Scaling } from '../calibration/calibration';
import { fitPoses } from '../calibration/fit';
import { knownPose } from '../calibration/fixture';
import { axesOf, FRAME_NAMES, mountingSchema } from '../calibration/frames';
import { MODEL_NAMES, needsKnownPoses } from '../calibration/models';
import { anglesSchema, gravityAt, POSE_SET_NAMES, POSE_SETS } from '../calibration/poses';
import { stillnessLimitsSchema } from '../calibration/stillness';
import { MAX_KNOTS, MIN_SEPARATION_C, MIN_SPAN_C, THERMAL_KINDS } from '../calibration/thermal';
import { angleDeg } from '../calibration/vector';
import { messageOf } from '../errors';
import { angleRecipeSchema } from './angle-recipe';
import { limit, lockPolicySchema, maxRetestsSchema, namingFields, serialRuleSchema } from './fields';

const MIN_CAPTURE_SAMPLES = 24;

const range = z.tuple([z.number(), z.number()]).refine(([low, high]) => low < high, 'the low limit must come first');

const posesSchema = z.discriminatedUnion('kind', [
  z.strictObject({
    kind: z.literal('fixture'),
    set: z.enum(POSE_SET_NAMES),
    checks: z.array(anglesSchema).min(2).max(12),
    poseDeg: z
      .number()
      .min(0)
      .max(5)
      .describe('Assumed until the fixture is surveyed: the error of each pose, and of each seating, about each axis.'),
    seatingDeg: z.number().min(0).max(5),
  }),
  z.strictObject({
    kind: z.literal('free'),
    count: z.int().min(10).max(30).describe('Hand-placed poses after the flat one.'),
    flatDeg: z.number().min(0).max(5).describe('How level the surface for the flat pose is.'),
  }),
]);

const thermalSchema = z.strictObject({
  kind: z.enum(THERMAL_KINDS),
  setpointsC: z
    .array(z.number().min(-55).max(150))
    .min(2)
    .max(MAX_KNOTS)
    .describe('In the order that they are visited.'),
  toleranceC: z.number().min(0.2).max(20),
  stableWithinC: z
    .number()
    .min(0.03)
    .max(5)
    .describe('The unit is stable once it has stayed within stableWithinC for stableSeconds.'),
  stableSeconds: z.number().min(2).max(3600),
  offsetDriftMgPerC: limit,
  gainDriftPercentPerC: limit,
  mountingDriftDeg: limit.describe(
    'How far the chip may seem to turn between temperatures. It catches a unit that was swapped while parked.',
  ),
});

const recipeShape = z.strictObject({
  kind: z.literal('accelerometer'),
  ...namingFields,
  sensor: sensorSettingsSchema,
  mounting: mountingSchema,
  frame: z.enum(FRAME_NAMES),
  store: storeSettingsSchema,
  serial: serialRuleSchema,
  poses: posesSchema,
  capture: z.strictObject({
    seconds: z.number().min(0.05).max(30),
    toleranceDeg: z
      .number()
      .min(2)
      .max(25)
      .describe('How far the raw reading may point from a pose and still count as that pose.'),
    stillness: stillnessLimitsSchema,
  }),
  fit: z.strictObject({
    model: z.enum(MODEL_NAMES),
    weighted: z.boolean(),
    unmodelledMg: z
      .number()
      .min(0)
      .max(100)
      .describe("What the model cannot follow, such as non-linearity. It is added to each capture's noise."),
  }),
  thermal: thermalSchema.nullable(),
  limits: z.strictObject({
    selfTestMg: z.strictObject({ x: range, y: range, z: range }),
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

type Problem = [path: string, message: string];

function* storeProblems({ sensor, store, serial, fit, thermal }: Recipe): Generator<Problem> {
  const shape = thermal && { kind: thermal.kind, knotsC: thermal.kind === 'piecewise' ? thermal.setpointsC : [] };
  const [needed, room] = [blockSize(fit.model, shape, serial.maxLength), storeCapacity(store)];
  if (needed > room) yield ['store', `the block takes ${needed} bytes, but the ${store.part} has room for ${room}`];
  if (storeAddresses(store).includes(Number(sensor.address))) yield ['store.address', "clashes with the sensor's"];
}

function* poseProblems({ poses, fit, capture, sensor, thermal }: Recipe): Generator<Problem> {
  if (capture.seconds * sensorScale(sensor).rateHz < MIN_CAPTURE_SAMPLES) {
    yield ['capture.seconds', `gives fewer than ${MIN_CAPTURE_SAMPLES} samples, too few to judge stillness`];
  }
  if (needsKnownPoses(fit.model) !== (poses.kind === 'fixture')) {
    yield ['fit.model', `${fit.model} does not go with ${poses.kind} poses`];
  } else if (poses.kind === 'fixture') {
    const fitted = POSE_SETS[poses.set].map(gravityAt);
    const all = [...fitted, ...poses.checks.map(gravityAt)];
    if (all.some((a, i) => all.slice(0, i).some((b) => angleDeg(a, b) < 2 * capture.toleranceDeg))) {
      yield ['poses.checks', `must lie ${2 * capture.toleranceDeg}° (twice the tolerance) from every other pose`];
    }
    try {
      const perfect = fitted.map((u) => ({ u, noiseG: 1e-4, pose: knownPose(u, null) }));
      fitPoses(perfect, { model: fit.model });
    } catch (error) {
      yield ['poses.set', messageOf(error)];
    }
  }
  if (thermal && poses.kind === 'free') yield ['thermal', 'a thermal recipe needs a fixture'];
}

function* thermalProblems({ thermal }: Recipe): Generator<Problem> {
  if (!thermal) return;
  const rising = thermal.setpointsC.toSorted((a, b) => a - b);
  const slack = 2 * thermal.toleranceC;
  if (thermal.kind !== 'linear' && rising.length < 3) yield ['thermal.setpointsC', `${thermal.kind} needs three`];
  if (rising[rising.length - 1] - rising[0] - slack < MIN_SPAN_C) {
    yield ['thermal.setpointsC', `must span ${MIN_SPAN_C + slack} °C: ${MIN_SPAN_C} °C and twice the tolerance`];
  } else if (rising.some((t, i) => i > 0 && t - rising[i - 1] - slack < MIN_SEPARATION_C)) {
    yield ['thermal.setpointsC', `must lie ${MIN_SEPARATION_C + slack} °C apart`];
  }
}

/** Reads a recipe that is already in the records, where it was checked on the way in. */
export const storedRecipeSchema = z.discriminatedUnion('kind', [recipeShape, angleRecipeSchema], {
  error: 'must be "accelerometer" or "angle". Is this a recipe?',
});
export type AnyRecipe = z.infer<typeof storedRecipeSchema>;

/** Reads a new recipe, and refuses one that could not take a unit to the end. */
export const recipeSchema = storedRecipeSchema.superRefine(
  (recipe, context) => {
    if (recipe.kind === 'angle') return;
    for (const [path, message] of [...storeProblems(recipe), ...poseProblems(recipe), ...thermalProblems(recipe)]) {
      context.addIssue({ code: 'custom', path: path.split('.'), message });
    }
  },
  { when: ({ issues }) => issues.length === 0 },
);

export function scalingOf({ sensor, mounting }: Recipe): Scaling {
  return { zero: [0, 0, 0], perG: sensorScale(sensor).perG, axes: axesOf(mounting) };
}
