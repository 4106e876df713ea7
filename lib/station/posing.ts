import { freePoseShortfall, leastCovered } from '../calibration/coverage';
import type { Model } from '../calibration/models';
import { nearestPose } from '../calibration/poses';
import { angleDeg, type Vec3 } from '../calibration/vector';
import { PlumblineError } from '../errors';
import { say } from '../language/say';
import { poseTitle } from '../records/titles';
import { captureStill, directionOf, type Still, type Watcher } from './capture';
import { freePose, type PlannedPose } from './plan';
import { vouchedFor } from './together';

/** A hand-placed pose must be this far from every earlier one. */
const NEW_DIRECTION_DEG = 20;
const MAX_POSES = 40;

/** Sees each capture being made, so that a run can time it and keep it. */
export type Recorder = (pose: PlannedPose, capture: () => Promise<Still | null>) => Promise<unknown>;

/** One pass through a list of poses, in order, any of which can be redone alone. */
export class Posing {
  readonly stills = new Map<string, Still>();
  /** Poses to be captured again, with the reason. */
  private readonly again = new Map<string, string>();

  constructor(
    private readonly watcher: Watcher,
    private plan: PlannedPose[],
    private readonly record: Recorder = (_, capture) => capture(),
  ) {}

  redo(label: string, reason: string): void {
    this.stills.delete(label);
    this.again.set(label, reason);
  }

  /** Returns when every pose has a capture. With `freeModel`, it adds hand-placed poses until they determine it. */
  async complete(freeModel?: Model): Promise<void> {
    for (;;) {
      let pose = this.plan.find(({ label }) => !this.stills.has(label));
      if (freeModel && pose?.role !== 'fit') pose = this.extraPose(freeModel) ?? pose;
      if (!pose) return;
      const next = pose;
      await this.record(next, () => this.capture(next));
    }
  }

  private directions(poses: PlannedPose[] = this.plan): Vec3[] {
    return poses.flatMap(({ label }) => {
      const still = this.stills.get(label);
      return still ? [directionOf(this.watcher.recipe, still.mean)] : [];
    });
  }

  private extraPose(model: Model): PlannedPose | null {
    const fitted = this.plan.filter(({ role }) => role === 'fit');
    const shortfall = freePoseShortfall(model, this.directions(fitted));
    if (!shortfall) return null;
    if (this.plan.length >= MAX_POSES) throw new PlumblineError('undetermined', `The poses will not do: ${shortfall}.`);
    const extra = freePose(fitted.filter(({ nominal }) => !nominal).length + 1);
    this.plan = this.plan.toSpliced(fitted.length, 0, extra);
    return extra;
  }

  private async capture({ label, nominal }: PlannedPose): Promise<Still | null> {
    const { recipe, neighbours } = this.watcher;
    const covered = this.directions();
    const again = this.again.get(label) ?? null;
    const poses = this.plan.map((pose) => ({ label: pose.label, done: this.stills.has(pose.label) }));
    const target = nominal ?? leastCovered(covered);
    this.watcher.dialogue.show({ kind: 'pose', label, target, byHand: !nominal, again }, { poses, covered });

    const objection = (direction: Vec3): string | null => {
      if (nominal) return this.wrongPose(direction, nominal, label);
      const repeated = covered.some((earlier) => angleDeg(earlier, direction) < NEW_DIRECTION_DEG);
      return repeated ? say('This is too near an earlier pose. Turn the unit further.') : null;
    };
    const result = await captureStill(this.watcher, {
      objection,
      reseat: again !== null,
      vouchedFor: () =>
        nominal !== null && vouchedFor(neighbours?.() ?? [], label, nominal, recipe.capture.toleranceDeg),
    });
    if ('redo' in result) {
      this.redo(result.redo, say('You asked to redo it.'));
      return null;
    }
    this.stills.set(label, result);
    return result;
  }

  private wrongPose(direction: Vec3, nominal: Vec3, label: string): string | null {
    const known = this.plan.flatMap((pose) => (pose.nominal ? [{ label: pose.label, gravity: pose.nominal }] : []));
    const { pose: nearest, offDeg } = nearestPose(direction, known);
    if (offDeg > this.watcher.recipe.capture.toleranceDeg) {
      return say('The unit is in none of the poses, {n}° from {pose}.', {
        n: angleDeg(direction, nominal).toFixed(0),
        pose: poseTitle(label),
      });
    }
    return angleDeg(nearest.gravity, nominal) < 1
      ? null
      : say('This is {other}, not {pose}.', { other: poseTitle(nearest.label), pose: poseTitle(label) });
  }
}
