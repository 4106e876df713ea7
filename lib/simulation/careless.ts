import type { AnyProduct, AnyUnit, Bench } from '@/hardware/simulator/bench';
import type { UnitOptions } from '@/hardware/simulator/unit';
import type { Random } from '@/hardware/simulator/world/random';
import type { VirtualClock } from '../core/clock';
import type { AnyRecipe } from '../recipes/recipe';
import type { Activity, Prompt, RunResult } from '../station/socket/view';
import type { Hands } from './hands';
import { playUnit } from './play';

/** Nobody stands at one pose for longer than this. */
const GIVE_UP_MS = 25_000;

/** One thing that can go wrong. It is laid before the scan. */
export interface Laying {
  suits(recipe: AnyRecipe): boolean;
  lay(operator: CarelessOperator): void;
}

/** An operator who has one mishap with a unit, and then does what the screen says. */
export class CarelessOperator {
  readonly bench: Bench;
  /** Called by whoever can tell that the station is waiting for the database. */
  onDatabaseWait: (() => void) | null = null;
  private unit: UnitOptions = {};
  private endings: (() => unknown)[] = [];

  constructor(
    readonly hands: Hands,
    readonly clock: VirtualClock,
    readonly recipe: AnyRecipe,
    readonly random: Random,
  ) {
    this.bench = hands.bench;
  }

  /** A run that gives no verdict is scanned again, with care this time. */
  async play(serial: string, unit: UnitOptions, mishap: Laying): Promise<RunResult> {
    this.unit = unit;
    this.giveUpWhenStuck();
    mishap.lay(this);
    const result = await playUnit(this, serial, unit).finally(() => this.recover());
    return result.outcome === 'pass' || result.outcome === 'fail' ? result : playUnit(this, serial, unit);
  }

  /** A blank unit of the same lot. */
  another(product: AnyProduct = this.recipe): AnyUnit {
    return this.bench.build(product, this.random.uniform(), { lot: this.unit.lot });
  }

  /** Acts after a time, unless the run has ended. */
  later(ms: number, act: () => void): void {
    let wanted = true;
    this.afterwards(() => (wanted = false));
    void this.clock.sleep(ms, true).then(() => wanted && act());
  }

  /** Acts at the prompt of that number, from 0, among those that pass the test. */
  atPrompt(number: number, test: (prompt: Prompt) => boolean, act: (activity: Activity) => void): void {
    let seen = 0;
    this.atEachPrompt((activity) => test(activity.prompt) && seen++ === number && act(activity));
  }

  afterwards(undo: () => unknown): void {
    this.endings.push(undo);
  }

  private atEachPrompt(act: (activity: Activity) => void): void {
    let last: Prompt | undefined;
    const stop = this.hands.socket.subscribe(({ activity }) => {
      if (!activity || activity.prompt === last) return;
      last = activity.prompt;
      act(activity);
    });
    this.afterwards(stop);
  }

  private giveUpWhenStuck(): void {
    const { socket } = this.hands;
    this.atEachPrompt(({ id, prompt }) => {
      if (prompt.kind !== 'pose' && prompt.kind !== 'turn') return;
      const { note } = socket.view.activity ?? {};
      this.later(GIVE_UP_MS, () => {
        const { activity } = socket.view;
        if (activity?.prompt === prompt && activity.note === note) socket.command({ type: 'abort', activity: id });
      });
    });
  }

  private async recover(): Promise<void> {
    this.hands.slips = {};
    this.onDatabaseWait = null;
    for (const undo of this.endings.splice(0)) await undo();
  }
}
