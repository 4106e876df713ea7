import type { Clock } from '../../core/clock';
import type { PlumblineError } from '../../core/errors';
import { phrase, type Key } from '../../core/phrase';
import { spoken, SpokenError } from '../../core/spoken';
import type { Activity, Command, Prompt } from './view';

type Answer = Exclude<Command, { type: 'abort' }>;

const ANSWERS: Record<Answer['type'], Prompt['kind']> = { redo: 'pose', park: 'soak', lock: 'confirm-lock' };

/** What a run or a survey says to the operator, and what the operator answers. */
export class Dialogue {
  activity: Activity;
  /** Called whenever the activity waits, so that it can show the records that it is alive. */
  onPause: (() => void) | null = null;
  /** The station is shutting down. */
  closing = false;
  private aborted = false;
  private answer: Answer | null = null;

  constructor(
    heading: Pick<Activity, 'id' | 'kind' | 'title' | 'recipe'>,
    /** Who scanned, or who confirmed the lock. */
    public operator: string,
    readonly clock: Clock,
    private readonly onChange: () => void,
  ) {
    const prompt: Prompt = { kind: 'working', ...spoken('text', phrase('scan.starting')) };
    this.activity = {
      ...heading,
      step: 0,
      prompt,
      live: null,
      poses: [],
      covered: [],
      ...spoken('round', null),
      ...spoken('note', null),
      abortable: true,
      overruns: 0,
    };
  }

  /** A new prompt. Answers to the old one no longer count. */
  show(prompt: Prompt, change: Partial<Activity> = {}): void {
    this.answer = null;
    this.update({ prompt, step: this.activity.step + 1, live: null, ...change });
  }

  working(key: Key, change: Partial<Activity> = {}): void {
    this.show({ kind: 'working', ...spoken('text', phrase(key)) }, change);
  }

  update(change: Partial<Activity>): void {
    this.activity = { ...this.activity, ...change };
    this.onChange();
  }

  receive(command: Command, operator: string = this.operator): void {
    const { id, step, prompt, poses, abortable } = this.activity;
    const refuse = (reason: Key): PlumblineError => new SpokenError('conflict', phrase(reason));
    if (command.activity !== id) throw refuse('scan.commandEarlierRun');
    if (command.type === 'abort') {
      if (!abortable) throw refuse('scan.stepCannotStopped');
      this.aborted = true;
      return;
    }
    if (command.step !== step || ANSWERS[command.type] !== prompt.kind) throw refuse('scan.runMovedFrom');
    if (command.type === 'redo' && !poses.some(({ label, done }) => done && label === command.label)) {
      throw refuse('scan.onlyPoseBeen');
    }
    this.answer = command;
    if (command.type === 'lock') this.operator = operator;
  }

  takeAnswer(): Answer | null {
    const { answer } = this;
    this.answer = null;
    return answer;
  }

  throwIfStopped(): void {
    if (!this.activity.abortable) return;
    if (this.aborted) throw new SpokenError('aborted', phrase('scan.operatorStoppedRun'));
    if (this.closing) throw new SpokenError('interrupted', phrase('scan.stationShutDown'));
  }

  async pause(ms: number): Promise<void> {
    await this.clock.sleep(ms);
    this.throwIfStopped();
    this.onPause?.();
  }
}
