import { z } from 'zod';
import type { Phrase } from '../../core/phrase';

type Nothing = Record<never, never>;

/**
 * Every kind of step, with the values that it may have. Records and exports carry these names, so none is ever renamed.
 * To add a kind, add a line here and its wording in `wording.ts`.
 */
export interface StepValues {
  resume: { operator: string | null; station: string };
  settle: Nothing;
  /** A vendor's programmer gets the unit ready, and reads its memory. */
  prepare: { note: Phrase | null };
  identify: Nothing;
  'self-test': Nothing;
  recognise: { note: Phrase | null };
  mark: { mark: string };
  /** `reachedC` is null if the operator parked the run instead. */
  soak: { setpointC: number; reachedC: number | null };
  /** A pose that was put off has no capture. One that `strayedC` from its temperature has a capture that is not used. */
  pose: {
    label: string;
    putOff: boolean;
    samples: number;
    noiseMg: number;
    slow: Phrase | null;
    strayedC: number | null;
  };
  'compare-poses': { outlier: string | null; redone: boolean };
  /** An accelerometer has a `model`, and a tilt sensor a `curve`. */
  fit: { model: string; redundancy: number; rmsMg: number; curve: string; worstDeg: number };
  /** One turn of an angle sensor's magnet. */
  turn: { purpose: 'before' | 'rough' | 'fine' | 'check'; trial: number; points: number };
  judge: Nothing;
  commit: Nothing;
  write: { bytes: number };
  'read-back': Nothing;
  finish: Nothing;
  'no-lock': { because: 'memory' | 'pilot' };
  confirm: Nothing;
  lock: Nothing;
  'positioner-flat': Nothing;
  'chamber-safe': Nothing;
  gate: { gate: string; moment: string; reason: Phrase };
  clock: { way: 'back' | 'forward'; minutes: number };
}

export type StepKind = keyof StepValues;

/** A step that failed, or that an earlier release stored, has only some of its values. One that threw has the `error`. */
export type ValuesOf<Kind extends StepKind> = Partial<StepValues[Kind]> & { error?: Phrase };

export const stepSchema = z.object({
  sequence: z.int(),
  /** Null for a step of an earlier release whose name does not tell it. */
  kind: z.string().nullable(),
  values: z.record(z.string(), z.unknown()),
  /** The kind and its values in English, as `detail` is too. */
  name: z.string(),
  ok: z.boolean(),
  detail: z.string(),
  startedAt: z.iso.datetime(),
  durationMs: z.number(),
});
export type Step = z.infer<typeof stepSchema>;

export const isKind = <Kind extends StepKind>(
  step: Step | undefined,
  kind: Kind,
): step is Step & { kind: Kind; values: ValuesOf<Kind> } => step?.kind === kind;
