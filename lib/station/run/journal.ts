import { realClock } from '../../clock';
import { messageOf } from '../../errors';
import { phrase } from '../../language/phrase';
import { phraseOf, spoken } from '../../language/spoken';
import { asOutage } from '../../records/database';
import type { Capture, FullRun, MemoryState, Step } from '../../records/run';
import type { RunChange, RunProgress } from '../../records/runs/save';
import type { Dialogue } from '../socket/dialogue';

const RETRY_MS = 250;
const SAVE_EVERY_MS = 15_000;

/** Keeps trying while the database is away, and says so on the screen. */
export async function persist<T>(dialogue: Dialogue, save: () => Promise<T>): Promise<T> {
  const { prompt } = dialogue.activity;
  for (let tries = 0; ; tries++) {
    try {
      const saved = await save();
      if (tries > 0) dialogue.show(prompt);
      return saved;
    } catch (error) {
      const outage = asOutage(error);
      if (!outage || dialogue.closing) throw outage ?? error;
      dialogue.show({
        kind: 'waiting',
        ...spoken('text', phrase('run.waitingDatabase')),
        ...spoken('reason', phraseOf(outage)),
      });
      // A database comes back in real time, whatever the run's clock.
      await realClock.sleep(RETRY_MS);
      dialogue.throwIfStopped();
    }
  }
}

/** A run's record as it grows, and the commits that make it durable. */
export class Journal {
  readonly captures: Capture[];
  private readonly steps: Step[];
  private readonly saved: { captures: number; steps: number };
  private unsaved: RunChange = {};
  private saving: Promise<unknown> = Promise.resolve();
  private lastSaveMs: number;
  /** What has been done to the unit's store, committed yet or not. */
  memory: MemoryState;
  mtpWrites: number[];
  mark: string | null;
  chipId: string | null;
  block: Uint8Array | null = null;

  constructor(
    private readonly run: FullRun,
    private readonly dialogue: Dialogue,
    private readonly save: (progress: RunProgress) => Promise<void>,
  ) {
    this.captures = [...run.captures];
    this.steps = [...run.steps];
    this.memory = run.memory;
    this.mtpWrites = run.mtpWrites;
    this.mark = run.mark;
    this.chipId = run.chipId;
    this.saved = { captures: run.captures.length, steps: run.steps.length };
    this.lastSaveMs = dialogue.clock.now();
    dialogue.onPause = () => this.keepAlive();
  }

  addCapture(capture: Omit<Capture, 'sequence' | 'capturedAt'>): void {
    const capturedAt = this.dialogue.clock.date().toISOString();
    this.captures.push({ ...capture, sequence: this.captures.length, capturedAt });
  }

  /** Does a step and notes how it went. A step whose title is only known afterwards gives a way to ask for it. */
  async step<T>(
    title: string | (() => string),
    work: () => T | Promise<T>,
    describe: (result: T) => string = () => '',
  ): Promise<T> {
    const { clock } = this.dialogue;
    const startedAt = clock.date().toISOString();
    const startMs = clock.now();
    const note = (ok: boolean, detail: string): void => {
      const name = typeof title === 'string' ? title : title();
      this.steps.push({ sequence: this.steps.length, name, ok, detail, startedAt, durationMs: clock.now() - startMs });
    };
    try {
      const result = await work();
      note(true, describe(result));
      return result;
    } catch (error) {
      note(false, messageOf(error));
      throw error;
    }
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

  /** Returns only once everything so far is on the database's disk. */
  async commit(change: RunChange): Promise<void> {
    this.note(change);
    await persist(this.dialogue, () => this.send(this.unsaved));
    this.unsaved = {};
  }

  /** Saves the captures so far without waiting. If that fails, the next commit carries them and reports the failure. */
  private keepAlive(): void {
    if (this.dialogue.clock.now() - this.lastSaveMs < SAVE_EVERY_MS) return;
    this.send({}).catch(() => undefined);
  }

  private send(change: RunChange): Promise<void> {
    const { runId, station, socket } = this.run;
    const operator = this.dialogue.operator || `(station ${station})`;
    this.lastSaveMs = Infinity;
    const sent = this.saving.then(async () => {
      const captures = this.captures.slice(this.saved.captures);
      const steps = this.steps.slice(this.saved.steps);
      await this.save({ runId, holder: { station, socket, operator }, change, captures, steps });
      this.saved.captures += captures.length;
      this.saved.steps += steps.length;
    });
    this.saving = sent.catch(() => undefined).then(() => (this.lastSaveMs = this.dialogue.clock.now()));
    return sent;
  }
}
