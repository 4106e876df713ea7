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

/** `2026-03-01 06:00:00`, in the station's own time zone. */
export const localTime = (iso: string): string => new Date(iso).toLocaleString('sv-SE');
