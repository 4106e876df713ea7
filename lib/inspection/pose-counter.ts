import { NEW_DIRECTION_DEG } from '../calibration/fixtures/coverage';
import { angleDeg, centroid, distance, type Vec3 } from '../calibration/maths/vector';

/** Shorter than any rest, so that a pose still counts when a busy station has lost some of its samples. */
const REST_SECONDS = 0.4;
const LEAST_SAMPLES = 4;
/** A recipe's stillness limits are what a characterisation looks for, so this is a generous one. */
const STILL_G = 0.03;

/** Counts the directions that a unit has rested in. How its samples are cut into batches makes no difference. */
export class PoseCounter {
  private readonly poses: Vec3[] = [];
  private earlier: Vec3 | null = null;
  private piece: Vec3[] = [];

  constructor(private readonly rateHz: number) {}

  get count(): number {
    return this.poses.length;
  }

  /** Takes a sample in g. Means are compared, and not samples, so that a noisy sensor's poses count too. */
  add(g: Vec3): void {
    if (this.piece.push(g) < Math.max(LEAST_SAMPLES, (REST_SECONDS / 2) * this.rateHz)) return;
    const now = centroid(this.piece);
    const isStill = this.earlier !== null && distance(this.earlier, now) < STILL_G;
    if (isStill && this.poses.every((pose) => angleDeg(pose, now) >= NEW_DIRECTION_DEG)) this.poses.push(now);
    this.earlier = now;
    this.piece = [];
  }
}
