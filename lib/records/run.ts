import { z } from 'zod';
import { fitSchema } from '../calibration/fitting/fit';
import { surveySchema } from '../calibration/fixtures/fixture';
import { gyroscopeSchema, TURN_FAULTS } from '../calibration/gyroscope/gyroscope';
import { vec3Schema } from '../calibration/maths/vector';
import { compassSchema } from '../calibration/other-sensors/compass';
import { curveSchema } from '../calibration/other-sensors/curve';
import { ellipseSchema, pointSchema } from '../calibration/other-sensors/ellipse';
import { phraseSchema } from '../core/phrase';
import { storedRecipeSchema } from '../recipes/recipe';
import { DISPOSITION_STATES } from './dispositions/disposition';
import { stepSchema } from './steps/step';

// The record of a run, as the station writes it and as pages and exporters read it. Nothing here touches the database.

export const OUTCOMES = ['pass', 'fail', 'error', 'aborted'] as const;
export type Outcome = (typeof OUTCOMES)[number];

/** `parked` waits for its next temperature. `unsettled` was cut off while writing or locking, and waits for the unit's word. */
const statusSchema = z.enum(['active', 'parked', 'unsettled', 'finished']);
export type RunStatus = z.infer<typeof statusSchema>;

/** What this run did to the unit's store. `writing` and `locking` are intents, committed before the deed. */
const memorySchema = z.enum(['untouched', 'writing', 'written', 'locking', 'locked']);
export type MemoryState = z.infer<typeof memorySchema>;

export const measurementSchema = z.object({
  name: z.string(),
  /** Null where the figure was not finite. */
  value: z.number().nullable(),
  unit: z.string(),
  low: z.number().nullable(),
  high: z.number().nullable(),
  /** Standard uncertainty, where it is known. */
  uncertainty: z.number().nullable(),
  /** How far inside each limit the value had to stay. */
  guard: z.number(),
  passed: z.boolean(),
});
export type Measurement = z.infer<typeof measurementSchema>;

const roleSchema = z.enum(['fit', 'check', 'sweep']);
const poseFields = { stage: z.int(), label: z.string(), role: roleSchema };

/** A calibrated capture against the truth. A hand-placed pose has a known length only; a tilt sensor has a signed angle only. */
export const residualSchema = z.object({
  ...poseFields,
  lengthMg: z.number(),
  angleDeg: z.number().nullable(),
  errorMg: vec3Schema.nullable(),
});
export type Residual = z.infer<typeof residualSchema>;

const capturedGyroSchema = z.object({
  /** In its own counts and axes, at each of the capture's samples. */
  rates: z.array(vec3Schema),
  /** The same since the capture before, from just before the unit moved. Null if the station did not watch between them. */
  turn: z.array(vec3Schema).nullable(),
  fault: z.enum(TURN_FAULTS).nullable(),
  /** The part's sample rate so far, by the station's clock, with its standard uncertainty as a share. */
  rateHz: z.number(),
  rateSigma: z.number(),
});
export type CapturedGyro = z.infer<typeof capturedGyroSchema>;

export const captureSchema = z.object({
  sequence: z.int(),
  ...poseFields,
  nominal: vec3Schema.nullable(),
  samples: z.array(vec3Schema),
  /** A magnetometer's samples, if there is one. */
  fields: z.array(vec3Schema),
  gyro: capturedGyroSchema.nullable(),
  mean: vec3Schema,
  noiseMg: vec3Schema,
  temperatureC: z.number().nullable(),
  capturedAt: z.iso.datetime(),
});
export type Capture = z.infer<typeof captureSchema>;

/** A redone pose keeps all its captures in the record. The last one counts. */
export const currentCaptures = <T extends Pick<Capture, 'stage' | 'label'>>(captures: T[]): T[] => [
  ...new Map(captures.map((capture) => [`${capture.stage} ${capture.label}`, capture])).values(),
];

/** Poses are asked for in the order that turns least, but reported by their numbers. */
export const byNumber = <T extends Pick<Capture, 'stage' | 'label'>>(poses: T[]): T[] =>
  poses.toSorted((a, b) => a.stage - b.stage || a.label.localeCompare(b.label, 'en', { numeric: true }));

const turnSchema = z.object({ points: z.array(pointSchema), ellipse: ellipseSchema });

/** How an angle sensor was trimmed. */
const trimSchema = z.object({
  chipId: z.array(z.int()),
  codes: z.array(z.object({ field: z.string(), before: z.int(), after: z.int() })),
  /** It has no ellipse if it was clipped too hard to fit. */
  before: turnSchema.extend({ ellipse: ellipseSchema.nullable() }),
  /** With the chosen codes in the registers. This is what the limits judged. */
  after: turnSchema,
  /** The same again, once the part ran from MTP. */
  fromMtp: turnSchema.optional(),
  trials: z.array(z.object({ settings: z.array(z.int()), ellipse: ellipseSchema.nullable() })),
});
export type Trim = z.infer<typeof trimSchema>;

export const runSummarySchema = z.object({
  runId: z.uuid(),
  serial: z.string(),
  recipe: z.string(),
  recipeVersion: z.int(),
  /** The name and version of the sensor's description, where the recipe has one. */
  sensorDescription: z.string().nullable(),
  sensorVersion: z.int().nullable(),
  /** The unique id of the unit's controller, where it gives one. */
  chipId: z.string().nullable(),
  status: statusSchema,
  /** Null until the run is finished. */
  outcome: z.enum(OUTCOMES).nullable(),
  /** The first measurement that failed, or an error code. */
  cause: z.string().nullable(),
  message: z.string().nullable(),
  memory: memorySchema,
  locked: z.boolean(),
  simulated: z.boolean(),
  /** A check of the station with a golden unit. It is never written, and never counts in yield. */
  golden: z.boolean(),
  /** Its recipe had not been released, so it could not lock. */
  pilot: z.boolean(),
  station: z.string(),
  socket: z.string(),
  /** Shared by the units that were on one fixture together. Null in older records. */
  load: z.uuid().nullable(),
  fixture: z.string().nullable(),
  /** The version of the survey that was used; null if the drawing's angles were. */
  fixtureVersion: z.int().nullable(),
  lot: z.string().nullable(),
  operator: z.string().nullable(),
  softwareVersion: z.string(),
  startedAt: z.iso.datetime(),
  finishedAt: z.iso.datetime().nullable(),
  coefficients: z.array(z.number()),
  /** What QA has decided of the unit or its lot, as it stands now. */
  disposition: z.enum(DISPOSITION_STATES).nullable(),
  /** How the unit's latest run ended, if one after this judged it or touched its memory. */
  laterOutcome: z.enum(OUTCOMES).nullable(),
});
export type RunSummary = z.infer<typeof runSummarySchema>;

export const runRecordSchema = runSummarySchema.extend({
  /** `message`, for any language. Null in older records. */
  messagePhrase: phraseSchema.nullable(),
  measurements: z.array(measurementSchema),
  residuals: z.array(residualSchema),
  fit: fitSchema.nullable(),
  compass: compassSchema.nullable(),
  gyro: gyroscopeSchema.nullable(),
  curve: curveSchema.nullable(),
  /** OFF_X, OFF_Y and OFF_Z of an MMA845x, signed. They are volatile, so firmware must write them at every power-up. */
  offsetRegisters: z.array(z.int()),
  trim: trimSchema.nullable(),
  /** The address of each MTP word that this run may have written, once for each time. */
  mtpWrites: z.array(z.int()),
  /** In hexadecimal. */
  block: z.string().nullable(),
  steps: z.array(stepSchema),
  /** What the stated worst error does not count. */
  errorLeavesOut: z.array(z.string()),
});
export type RunRecord = z.infer<typeof runRecordSchema>;

/** All that is needed to fit a run again. */
export const fullRunSchema = runRecordSchema.extend({
  stagesDone: z.int(),
  /** What the unit is known by until it has its block, in hexadecimal. Null where the run needed none. */
  mark: z.string().nullable(),
  captures: z.array(captureSchema),
  recipeDefinition: storedRecipeSchema,
  survey: surveySchema.nullable(),
});
export type FullRun = z.infer<typeof fullRunSchema>;
