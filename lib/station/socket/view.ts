import { z } from 'zod';
import { vec3Schema } from '../../calibration/maths/vector';
import { pointSchema } from '../../calibration/other-sensors/ellipse';
import { nameSchema, textSchema } from '../../core/names';
import { phraseSchema } from '../../core/phrase';
import { rolledJigSchema } from '../../jig/settings';
import { measurementSchema, runSummarySchema } from '../../records/run';

// All that passes between a socket and its screen. The server holds the state; the page only shows it.
// Each text is in English, for programs, and beside it is the phrase that a screen translates.

const promptSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('working'), text: z.string(), textPhrase: phraseSchema }),
  z.object({
    kind: z.literal('waiting'),
    text: z.string(),
    textPhrase: phraseSchema,
    reason: z.string(),
    reasonPhrase: phraseSchema,
  }),
  z.object({
    kind: z.literal('pose'),
    label: z.string(),
    /** For a hand-placed pose this is only a suggestion. */
    target: vec3Schema,
    byHand: z.boolean(),
    /** Why the pose is asked for again. */
    again: z.string().nullable(),
    againPhrase: phraseSchema.nullable(),
    /** A positioner does the turning. */
    automatic: z.boolean(),
    /** The check poses of a compass all have one heading. */
    keepHeading: z.boolean(),
    /** The unit is in a jig that is rolled like a die. Any pose that is still to be done will do. */
    jig: rolledJigSchema.nullable(),
  }),
  z.object({ kind: z.literal('soak'), setpointC: z.number(), toleranceC: z.number(), automatic: z.boolean() }),
  z.object({ kind: z.literal('turn') }),
  z.object({ kind: z.literal('confirm-lock') }),
]);
export type Prompt = z.infer<typeof promptSchema>;

const liveSchema = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('pose'),
    gravity: vec3Schema,
    /** Motion as a share of its limit: still up to 1. */
    motion: z.number(),
    /** How much of the capture is in hand, from 0 to 1. */
    progress: z.number(),
    inPose: z.boolean(),
    /** What is wrong with where the unit has come to rest. */
    objection: z.string().nullable(),
    objectionPhrase: phraseSchema.nullable(),
    /** Why the capture takes longer than usual. */
    slow: z.string().nullable(),
    slowPhrase: phraseSchema.nullable(),
  }),
  z.object({ kind: z.literal('turn'), progress: z.number(), tooFast: z.boolean(), trace: z.array(pointSchema) }),
  z.object({ kind: z.literal('soak'), temperatureC: z.number(), progress: z.number() }),
]);
export type Live = z.infer<typeof liveSchema>;

const activitySchema = z.object({
  /** The run's id, or one made up for a survey or an inspection. */
  id: z.string(),
  kind: z.enum(['run', 'survey', 'inspection']),
  title: z.string(),
  recipe: z.string(),
  /** Counts the prompts. A command names the one that it answers. */
  step: z.int(),
  prompt: promptSchema,
  live: liveSchema.nullable(),
  poses: z.array(z.object({ label: z.string(), done: z.boolean() })),
  /** The directions captured so far in this round. */
  covered: z.array(vec3Schema),
  /** Which temperature, or which round of a survey. */
  round: z.string().nullable(),
  roundPhrase: phraseSchema.nullable(),
  /** What the unit was found to hold, or which trial this is. */
  note: z.string().nullable(),
  notePhrase: phraseSchema.nullable(),
  abortable: z.boolean(),
  /** How often samples were lost before they could be read. The capture then begins again. */
  overruns: z.int(),
});
export type Activity = z.infer<typeof activitySchema>;

const resultSchema = z.discriminatedUnion('kind', [
  runSummarySchema
    .pick({
      runId: true,
      serial: true,
      golden: true,
      status: true,
      outcome: true,
      cause: true,
      message: true,
      memory: true,
    })
    .extend({
      kind: z.literal('run'),
      lockable: z.boolean(),
      failed: z.array(measurementSchema),
      messagePhrase: phraseSchema.nullable(),
      /** Why a unit that passed must not go on: a gate closed after its lock, or after its pass was recorded. */
      withheld: z.string().nullable(),
      withheldPhrase: phraseSchema.nullable(),
      advice: z.string(),
      advicePhrase: phraseSchema,
    }),
  z.object({ kind: z.literal('survey'), saved: z.boolean(), message: z.string(), messagePhrase: phraseSchema }),
]);
export type Result = z.infer<typeof resultSchema>;
export type RunResult = Extract<Result, { kind: 'run' }>;

/** `operator` is whoever scanned last. */
export const setupSchema = z.strictObject({ recipe: nameSchema, lot: textSchema(64), operator: z.string() });
export type Setup = z.infer<typeof setupSchema>;

export const socketViewSchema = z.object({
  station: z.string(),
  socket: z.string(),
  /** The name that its surveys are kept under. */
  fixture: z.string().nullable(),
  /** The sockets on the same fixture, this one included. */
  together: z.array(z.string()),
  simulated: z.boolean(),
  setup: setupSchema,
  /** The fixture's present load, if this socket's unit is in it. */
  load: z.string().nullable(),
  /** Whether a unit is there. Null where the rig cannot sense that, and on a rig with one socket. */
  present: z.boolean().nullable(),
  /** The screen's next scan goes here: the socket was chosen, or just filled. */
  next: z.boolean(),
  activity: activitySchema.nullable(),
  /** Stays until another unit is scanned or sensed here, or the fixture's next load begins. */
  result: resultSchema.nullable(),
  /** Why the last scan started no run, or what keeps the socket from working. */
  notice: z.string().nullable(),
  noticePhrase: phraseSchema.nullable(),
  /** The notice is of the first kind. */
  refused: z.boolean(),
});
export type SocketView = z.infer<typeof socketViewSchema>;

const answer = { activity: z.string().max(64), step: z.int() };
export const commandSchema = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('abort'), activity: answer.activity }),
  z.strictObject({ type: z.literal('redo'), ...answer, label: z.string().max(32) }),
  z.strictObject({ type: z.literal('park'), ...answer }),
  z.strictObject({ type: z.literal('lock'), ...answer }),
]);
export type Command = z.infer<typeof commandSchema>;

export const HAND_ACTIONS = [
  'new-unit',
  'bad-unit',
  'seat',
  'pull',
  'next',
  'play',
  'shake',
  'wrong-pose',
  'unplug',
  'plug-in',
  'lay-flat',
  'front-down',
  'tilt',
  'throw',
  'tumble',
] as const;
export type HandAction = (typeof HAND_ACTIONS)[number];
