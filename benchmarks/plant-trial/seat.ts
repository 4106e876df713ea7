import { Bench } from '@/hardware/simulator/bench';
import { FLAT } from '@/lib/calibration/fixtures/pose-sets';
import { VirtualClock, type Clock } from '@/lib/core/clock';
import { FALL } from '@/lib/station/capture/pose-plan';
import type { Socket } from '@/lib/station/socket/socket';
import type { Activity, Prompt, SocketView } from '@/lib/station/socket/view';
import type { SocketName } from './steps';

const TURN_MS = 100;
const ROOM_C = 25;
/** An operator who is asked for one pose for this long gives up. */
const GIVE_UP_MS = 8000;

const waitsForPerson = (prompt: Prompt): boolean =>
  prompt.kind === 'working' ? prompt.textPhrase.key === 'run.putUnitDown' : prompt.kind !== 'waiting';

/**
 * One socket of the trial, with its bench and the operator at it. Its clock stands still at each instruction until the
 * operator is told to follow it. So a history decides in which order the sockets go on, and can be replayed.
 */
export class Seat {
  readonly clock: Clock;
  readonly bench: Bench;
  /** Null while its station is dead. */
  socket: Socket | null = null;
  /** The instruction at which it stands still. */
  heldAt: Prompt | null = null;
  private allowance = 0;
  private seen: Prompt | null = null;
  private readonly sleepers: (() => void)[] = [];

  constructor(
    readonly name: SocketName,
    seed: number,
    private readonly onChange: () => void,
  ) {
    const time = new VirtualClock();
    const sleep: Clock['sleep'] = (ms, idle) => {
      if (idle || !this.heldAt) return time.sleep(ms, idle);
      const released = new Promise<void>((resolve) => this.sleepers.push(resolve));
      this.onChange();
      return released.then(() => time.sleep(ms));
    };
    this.clock = { now: () => time.now(), date: () => time.date(), sleep };
    this.bench = new Bench(this.clock, { seed: `${seed} ${name}` });
  }

  get view(): SocketView | null {
    return this.socket?.view ?? null;
  }

  get standsStill(): boolean {
    return this.heldAt !== null && this.sleepers.length > 0;
  }

  /** Told of every view of its socket. */
  see({ activity }: SocketView): void {
    if (!activity) this.allowance = 0;
    if (activity?.prompt === this.seen) return;
    this.seen = activity?.prompt ?? null;
    this.heldAt = null;
    if (!activity || !waitsForPerson(activity.prompt)) return;
    if (this.allowance-- > 0) this.follow(activity);
    else this.heldAt = activity.prompt;
  }

  /** Follows so many instructions. `instead` is what the operator does about the present one. */
  work(prompts: number, instead?: (socket: Socket, activity: Activity) => void): void {
    const activity = this.view?.activity;
    this.allowance = activity ? prompts - Number(this.heldAt !== null) : 0;
    if (activity && this.socket && instead) instead(this.socket, activity);
    else if (activity && this.heldAt) this.follow(activity);
    this.heldAt = null;
    for (const wake of this.sleepers.splice(0)) wake();
  }

  /** Before a scan, the unit lies flat and cool. */
  rest(): void {
    const { surroundings } = this.bench;
    surroundings.turnTo(FLAT, 0);
    surroundings.spin(0);
    surroundings.warmTo(ROOM_C, 1);
  }

  private follow({ id, step, prompt }: Activity): void {
    const { surroundings, jig, random } = this.bench;
    if (prompt.kind === 'confirm-lock') this.socket?.command({ type: 'lock', activity: id, step });
    // A chamber is given its set point just after the prompt, and would take minutes to reach it.
    if (prompt.kind === 'soak') void this.clock.sleep(50, true).then(() => surroundings.warmTo(prompt.setpointC, 1));
    if (prompt.kind === 'turn') surroundings.spin(1.2);
    if (prompt.kind !== 'pose' || prompt.automatic) return;
    surroundings.headingDeg = prompt.keepHeading ? 40 : 360 * random.uniform();
    if (prompt.label === FALL.label) surroundings.drop(290, TURN_MS);
    else surroundings.turnTo(jig.rest(prompt.target, random), prompt.again ? 4 * TURN_MS : TURN_MS);
    void this.clock.sleep(GIVE_UP_MS, true).then(() => {
      if (this.view?.activity?.prompt === prompt) this.socket?.command({ type: 'abort', activity: id });
    });
  }
}
