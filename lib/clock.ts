/** Time is passed in, so that simulated runs can go faster than real time. */
export interface Clock {
  /** Milliseconds from any start, for durations and deadlines. Never steps back. */
  now(): number;
  /** The time of day, for records. */
  date(): Date;
  sleep(ms: number): Promise<void>;
}

export const realClock: Clock = {
  now: () => performance.now(),
  date: () => new Date(),
  sleep: (ms) => new Promise((resolve) => setTimeout(resolve, ms)),
};

/** Moves only when slept on: at each turn of the event loop, it jumps to the sleeper who is due first. */
export class VirtualClock implements Clock {
  private elapsedMs = 0;
  private readonly sleepers: { dueMs: number; wake(): void }[] = [];

  constructor(private readonly start: Date = new Date()) {}

  now(): number {
    return this.elapsedMs;
  }

  date(): Date {
    return new Date(this.start.getTime() + this.elapsedMs);
  }

  sleep(ms: number): Promise<void> {
    const { sleepers } = this;
    const dueMs = this.elapsedMs + ms;
    return new Promise((wake) => {
      sleepers.splice(sleepers.findLastIndex((other) => other.dueMs <= dueMs) + 1, 0, { dueMs, wake });
      setImmediate(() => {
        const [first] = sleepers.splice(0, 1);
        this.elapsedMs = Math.max(this.elapsedMs, first.dueMs);
        first.wake();
      });
    });
  }

  /** Time passes at once, as it does for a process that stalls. */
  skip(ms: number): void {
    this.elapsedMs += ms;
  }
}

/** Real time that can be hurried, so that nobody waits for a simulated unit to warm up. */
export class HurriedClock implements Clock {
  speed = 1;
  private skippedMs = 0;

  now(): number {
    return realClock.now() + this.skippedMs;
  }

  date(): Date {
    return realClock.date();
  }

  sleep(ms: number): Promise<void> {
    this.skippedMs += ms - ms / this.speed;
    return realClock.sleep(ms / this.speed);
  }
}
