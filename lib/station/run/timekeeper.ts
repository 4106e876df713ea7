import type { Clock } from '../../core/clock';

/** A time server may step a clock by this much without anybody needing to know. */
const MOST_STEP_MS = 60_000;

/** The time of day for one run's record. It never runs backwards, and goes on evenly when the station's clock jumps. */
export class Timekeeper {
  private correctionMs = 0;
  private last: { dateMs: number; nowMs: number };

  /** `notBefore` is the latest time that the record already holds. */
  constructor(
    private readonly clock: Clock,
    notBefore: Date,
    private readonly onJump: (byMs: number, at: Date) => void,
  ) {
    this.last = { dateMs: Math.max(notBefore.getTime(), clock.date().getTime()), nowMs: clock.now() };
  }

  date(): Date {
    const nowMs = this.clock.now();
    const shownMs = this.clock.date().getTime() + this.correctionMs;
    const expectedMs = this.last.dateMs + nowMs - this.last.nowMs;
    const jumped = shownMs < this.last.dateMs - MOST_STEP_MS || shownMs > expectedMs + MOST_STEP_MS;
    this.last = { dateMs: jumped ? expectedMs : Math.max(shownMs, this.last.dateMs), nowMs };
    const date = new Date(this.last.dateMs);
    if (jumped) {
      this.correctionMs += expectedMs - shownMs;
      this.onJump(shownMs - expectedMs, date);
    }
    return date;
  }
}
