/** Time is passed in, so that simulated runs can go faster than real time. */
export interface Clock {
  /** Milliseconds from any start, for durations and deadlines. Never steps back. */
  now(): number;
  /** The time of day, for records. */
  date(): Date;
  /** An `idle` sleeper, such as a simulated part that talks unasked, wakes if the time comes but does not make it come. */
  sleep(ms: number, idle?: boolean): Promise<void>;
}

export const realClock: Clock = {
  now: () => performance.now(),
  date: () => new Date(),
  sleep: (ms, idle) => new Promise((resolve) => setTimeout(resolve, ms)[idle ? 'unref' : 'ref']()),
};

/** Moves only when slept on: at each turn of the event loop, it jumps to the sleeper who is due first. */
export class VirtualClock implements Clock {
  private elapsedMs = 0;
  private wrongByMs = 0;
  private readonly sleepers: { dueMs: number; idle?: boolean; wake(): void }[] = [];

  constructor(private readonly start: Date = new Date()) {}

  now(): number {
    return this.elapsedMs;
  }

  date(): Date {
    return new Date(this.start.getTime() + this.elapsedMs + this.wrongByMs);
  }

  sleep(ms: number, idle?: boolean): Promise<void> {
    const { sleepers } = this;
    const dueMs = this.elapsedMs + ms;
    const wakeFirst = (): void => {
      const [first] = sleepers.splice(0, 1);
      this.elapsedMs = Math.max(this.elapsedMs, first.dueMs);
      first.wake();
      if (first.idle) setImmediate(wakeFirst);
    };
    return new Promise((wake) => {
      sleepers.splice(sleepers.findLastIndex((other) => other.dueMs <= dueMs) + 1, 0, { dueMs, idle, wake });
      if (!idle) setImmediate(wakeFirst);
    });
  }

  /** Sets the time of day wrong, or right again with 0. Durations do not notice. */
  setWrong(byMs: number): void {
    this.wrongByMs = byMs;
  }

  /** Time passes at once, as it does for a process that stalls. */
  skip(ms: number): void {
    this.elapsedMs += ms;
  }
}

/** Real time that can be hurried, so that nobody waits for a simulated unit to warm up. */
export class HurriedClock implements Clock {
  private speed = 1;
  private since = { realMs: 0, ownMs: 0 };

  now(): number {
    return this.since.ownMs + (realClock.now() - this.since.realMs) * this.speed;
  }

  hurry(speed: number): void {
    if (speed !== this.speed) {
      this.since = { realMs: realClock.now(), ownMs: this.now() };
      this.speed = speed;
    }
  }

  date(): Date {
    return realClock.date();
  }

  sleep(ms: number, idle?: boolean): Promise<void> {
    return realClock.sleep(ms / this.speed, idle);
  }
}

/** How far a paced clock may run ahead of real time, or catch up with it, so that it does not need a timer for each step. */
const PACE_SLACK_MS = 20;

/**
 * Moves only when slept on, as a virtual clock does, so that a busy machine loses no samples and misses no deadline. But
 * it goes no faster than it is told to, so that it leaves a person time to act and does not spin meanwhile.
 */
export class PacedClock implements Clock {
  private elapsedMs = 0;
  private speed = 1;
  /** The real time before which it must not move again. */
  private notBeforeMs = 0;
  private moving = false;
  private readonly sleepers: { dueMs: number; idle?: boolean; wake(): void }[] = [];

  constructor(private readonly real: Clock = realClock) {}

  now(): number {
    return this.elapsedMs;
  }

  /** Sets the most that it gains on real time. At `Infinity` it never waits. */
  hurry(speed: number): void {
    this.speed = speed;
  }

  date(): Date {
    return this.real.date();
  }

  sleep(ms: number, idle?: boolean): Promise<void> {
    const { sleepers } = this;
    const dueMs = this.elapsedMs + ms;
    return new Promise((wake) => {
      sleepers.splice(sleepers.findLastIndex((other) => other.dueMs <= dueMs) + 1, 0, { dueMs, idle, wake });
      if (!idle && !this.moving) void this.move();
    });
  }

  private async move(): Promise<void> {
    const { sleepers, real } = this;
    this.moving = true;
    for (await nextTurn(); sleepers.some(({ idle }) => !idle); await nextTurn()) {
      const aheadMs = this.notBeforeMs - real.now();
      if (aheadMs > PACE_SLACK_MS) await real.sleep(aheadMs);
      const [first] = sleepers.splice(0, 1);
      const stepMs = Math.max(0, first.dueMs - this.elapsedMs);
      this.elapsedMs += stepMs;
      this.notBeforeMs = Math.max(this.notBeforeMs, real.now() - PACE_SLACK_MS) + stepMs / this.speed;
      first.wake();
    }
    this.moving = false;
  }
}

const nextTurn = (): Promise<void> => new Promise((resolve) => setImmediate(resolve));
