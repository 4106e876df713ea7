import { best } from '../maths/statistics';

/**
 * Finds the trim code whose measured error is nearest zero, knowing neither the step nor its sign. Codes are taken as a
 * ring, so that offset binary and two's complement both work. It ends only when both neighbours of the best have been tried.
 */
export class CodeSearch {
  private readonly errors = new Map<number, number>();

  constructor(
    private readonly size: number,
    /** The code to measure next, and the answer once `done`. */
    public code: number,
  ) {}

  get done(): boolean {
    return this.errors.has(this.code);
  }

  /** Takes the error that was measured with `code`, and moves on. */
  take(error: number): void {
    if (this.done) return;
    this.errors.set(this.code, error);
    const [nearest, nearestError] = best([...this.errors], ([, one]) => -Math.abs(one));
    const slope = this.slope();
    const steps = slope ? Math.round(-nearestError / slope) : 0;
    const leap = Math.sign(steps) * Math.min(Math.abs(steps), Math.ceil(this.size / 4));
    const toward = Math.sign(slope ? -nearestError / slope : 1) || 1;
    const wanted = [leap, toward, -toward].map((step) => this.wrap(nearest + step));
    this.code = wanted.find((code) => !this.errors.has(code)) ?? nearest;
  }

  private wrap(code: number): number {
    return (code + this.size) % this.size;
  }

  /** The gentlest between two neighbours. Where the ring wraps, the error jumps, and that is no slope. */
  private slope(): number | null {
    const slopes = [...this.errors].flatMap(([code, error]) => {
      const next = this.errors.get(this.wrap(code + 1));
      return next === undefined ? [] : next - error;
    });
    return slopes.length ? best(slopes, (slope) => -Math.abs(slope)) : null;
  }
}
