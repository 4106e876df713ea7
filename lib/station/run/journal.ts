import { phrase } from '../../core/phrase';
import { phraseOf, SpokenError } from '../../core/spoken';
import type { Capture, FullRun, MemoryState } from '../../records/run';
import type { Closed, RunChange, RunProgress } from '../../records/runs/save';
import type { Step, StepKind, ValuesOf } from '../../records/steps/step';
import { stepInEnglish } from '../../records/steps/wording';
import type { Dialogue } from '../socket/dialogue';
import { persist } from './persist';
import { Timekeeper } from './timekeeper';

const SAVE_EVERY_MS = 15_000;

export const takenOver = (): Error => new SpokenError('conflict', phrase('error.anotherStationTaken'));

const jumpOf = (byMs: number): ValuesOf<'clock'> => ({
  way: byMs < 0 ? 'back' : 'forward',
  minutes: Math.round(Math.abs(byMs) / 60_000),
});

/** A run's record as it grows, and the commits that make it durable. */
export class Journal {
  readonly captures: Capture[];
  private readonly steps: Step[];
  private readonly saved: { captures: number; steps: number };
  private unsaved: RunChange = {};
  private saving: Promise<unknown> = Promise.resolve();
  private lastSaveMs: number;
  private readonly time: Timekeeper;
  /** What has been done to the unit's store, committed yet or not. */
  memory: MemoryState;
  mtpWrites: number[];
  mark: string | null;
  chipId: string | null;
  block: Uint8Array | null = null;
  /** The earlier run whose block the unit holds in write-once memory. That block is judged, and none is written. */
  ownBlockFrom: FullRun | null = null;
  /** A programmer has reset the unit since its poses, so its sensor can no longer vouch for it. */
  unitWasReset = false;

  constructor(
    private readonly run: FullRun,
    private readonly dialogue: Dialogue,
    private readonly save: (progress: RunProgress) => Promise<Closed | null>,
  ) {
    this.captures = [...run.captures];
    this.steps = [...run.steps];
    this.memory = run.memory;
    this.mtpWrites = run.mtpWrites;
    this.mark = run.mark;
    this.chipId = run.chipId;
    this.saved = { captures: run.captures.length, steps: run.steps.length };
    this.lastSaveMs = dialogue.clock.now();
    const latest = new Date(run.steps.at(-1)?.startedAt ?? run.startedAt);
    this.time = new Timekeeper(dialogue.clock, latest, (byMs, at) => this.addWarning('clock', jumpOf(byMs), at));
    dialogue.onPause = () => this.keepAlive();
  }

  addCapture(capture: Omit<Capture, 'sequence' | 'capturedAt'>): void {
    const capturedAt = this.time.date().toISOString();
    this.captures.push({ ...capture, sequence: this.captures.length, capturedAt });
  }

  /** Keeps something that went wrong outside any step. The same thing twice in a row is kept once. */
  addWarning<Kind extends StepKind>(kind: Kind, values: ValuesOf<Kind>, at: Date = this.time.date()): void {
    const isRepeat =
      this.steps.length > this.run.steps.length && this.steps.at(-1)?.detail === stepInEnglish({ kind, values }).detail;
    if (!isRepeat) this.addStep({ kind, values, ok: false, startedAt: at.toISOString(), durationMs: 0 });
  }

  /**
   * Does a step and notes how it went. Its values are those `given`, and those `found` in the result of its work.
   * `given` is read when the work has ended, so the work may correct it.
   */
  async step<Kind extends StepKind, T>(
    kind: Kind,
    work: () => T | Promise<T>,
    { given, found }: { given?: ValuesOf<Kind>; found?: (result: T) => ValuesOf<Kind> } = {},
  ): Promise<T> {
    const { clock } = this.dialogue;
    const startedAt = this.time.date().toISOString();
    const startMs = clock.now();
    const note = (ok: boolean, values?: object): void =>
      this.addStep({ kind, values: { ...given, ...values }, ok, startedAt, durationMs: clock.now() - startMs });
    try {
      const result = await work();
      note(true, found?.(result));
      return result;
    } catch (error) {
      note(false, { error: phraseOf(error) });
      throw error;
    }
  }

  private addStep(step: Omit<Step, 'sequence' | 'name' | 'detail'>): void {
    this.steps.push({ ...step, ...stepInEnglish(step), sequence: this.steps.length });
  }

  /** Goes into the next commit. */
  note(change: RunChange): void {
    this.unsaved = { ...this.unsaved, ...change };
    this.memory = change.memory ?? this.memory;
    this.mtpWrites = change.mtpWrites ?? this.mtpWrites;
    this.mark = change.mark ?? this.mark;
    this.chipId = change.chipId ?? this.chipId;
    this.block = change.block ?? this.block;
  }

  /**
   * Returns only once everything so far is on the database's disk. `thenAsk` follows the commit on every try, so it is the
   * last thing that the station asks of the database before it acts.
   */
  async commit(change: RunChange, thenAsk?: () => Promise<void>): Promise<void> {
    this.note(change);
    await persist(this.dialogue, async () => {
      if (await this.send(this.unsaved)) throw takenOver();
      await thenAsk?.();
    });
    this.unsaved = {};
  }

  /** One try at the last commit of a visit. If the record is already closed, as by a try whose answer was lost, it says how. */
  end(change: RunChange): Promise<Closed | null> {
    const finishedAt = change.status === 'finished' ? this.time.date() : undefined;
    return this.send({ ...this.unsaved, ...change, finishedAt });
  }

  /** Saves the captures so far without waiting. If that fails, the next commit carries them and reports the failure. */
  private keepAlive(): void {
    if (this.dialogue.clock.now() - this.lastSaveMs < SAVE_EVERY_MS) return;
    this.send({}).catch(() => undefined);
  }

  private send(change: RunChange): Promise<Closed | null> {
    const { runId, station, socket } = this.run;
    const operator = this.dialogue.operator || `(station ${station})`;
    this.lastSaveMs = Infinity;
    const sent = this.saving.then(async () => {
      const captures = this.captures.slice(this.saved.captures);
      const steps = this.steps.slice(this.saved.steps);
      const closed = await this.save({ runId, holder: { station, socket, operator }, change, captures, steps });
      this.saved.captures += captures.length;
      this.saved.steps += steps.length;
      return closed;
    });
    this.saving = sent.catch(() => undefined).then(() => (this.lastSaveMs = this.dialogue.clock.now()));
    return sent;
  }
}
