import type { Random } from '../world/random';
import type { World } from '../world/world';

/** One first-order wander for each decade adds up to flicker noise. */
const WANDER_MS = [300, 3000, 30_000];
const WANDER_STEP_MS = 50;

/** The noise of one channel, sample by sample, with a scatter of 1. */
export class Noise {
  private filtered = 0;
  private wanders = WANDER_MS.map(() => 0);
  private wanderedMs = -Infinity;

  constructor(
    private readonly world: Pick<World, 'noiseCorrelation' | 'flicker'>,
    private readonly random: Random,
  ) {}

  next(ms: number): number {
    const { noiseCorrelation, flicker } = this.world;
    this.filtered = this.follow(this.filtered, noiseCorrelation);
    if (flicker === 0) return this.filtered;
    const elapsedMs = ms - this.wanderedMs;
    if (elapsedMs >= WANDER_STEP_MS) {
      this.wanders = this.wanders.map((last, i) => this.follow(last, Math.exp(-elapsedMs / WANDER_MS[i])));
      this.wanderedMs = ms;
    }
    return this.wanders.reduce((total, wander) => total + flicker * wander, this.filtered);
  }

  private follow(last: number, correlation: number): number {
    return correlation * last + this.random.normal(Math.sqrt(1 - correlation ** 2));
  }
}
