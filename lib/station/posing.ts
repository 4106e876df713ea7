import { freePoseShortfall, leastCovered } from '../calibration/coverage';
import type { Model } from '../calibration/models';
import { anglesOf, FLAT, nearestPose } from '../calibration/poses';
import { angleDeg, length, normalise, subtract, type Vec3 } from '../calibration/vector';
import { PlumblineError } from '../errors';
import { say } from '../language/say';
import { poseTitle } from '../records/titles';
import { captureStill, type Still, type Wanted, type Watcher } from './capture';
import { FALL, freePose, type PlannedPose } from './plan';
import { roughGravity } from './rough';
import { vouchedFor } from './together';

/** A hand-placed pose must be this far from every earlier one. */
const NEW_DIRECTION_DEG = 20;
const MAX_POSES = 40;
/** More than any offset that a recipe would pass. */
const FALLING_G = 0.4;

/** Sees each capture being made, so that a run can time it and keep it. */
export type Recorder = (pose: PlannedPose, capture: () => Promise<Still | null>) => Promise<unknown>;

async function turnTo({ positioner, sensor, dialogue }: Watcher, target: Vec3): Promise<void> {
  if (!positioner) return;
  await positioner.moveTo(anglesOf(target), (ms) => dialogue.pause(ms));
  // What was sampled on the way is of no use.
  await sensor.read();
}

/** Starts the sensor. One whose offset may be too large to tell poses by is first read where it lies, which must be flat. */
export async function startWatching(watcher: Watcher): Promise<Watcher> {
  const { recipe, sensor, dialogue } = watcher;
  await sensor.start();
  if (recipe.kind === 'tilt' || !recipe.capture.roughZero) return watcher;
  dialogue.working('Leave the unit flat while its zero is found');
  await turnTo(watcher, FLAT);
  const flat = await captureStill(watcher, { objection: () => null, reseat: false, witness: () => null });
  if ('redo' in flat) return watcher;
  const [x, y, z] = subtract(roughGravity(recipe, flat.mean), FLAT);
  return { ...watcher, offset: [x, y, recipe.fit.model === 'planar6' ? 0 : z] };
}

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
    const { recipe, offset } = this.watcher;
    return poses.flatMap(({ label }) => {
      const still = this.stills.get(label);
      return still ? [normalise(roughGravity(recipe, still.mean, offset))] : [];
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

  /** A tilt sensor's angles lie close together, so a bad unit's are told apart by its error at the nearest one that is done. */
  private watcherFor({ nominal: target }: PlannedPose): Watcher {
    const { recipe } = this.watcher;
    const done = this.plan.flatMap(({ label, nominal }) => {
      const still = this.stills.get(label);
      return still && nominal ? [{ gravity: nominal, reading: still.mean }] : [];
    });
    if (recipe.kind !== 'tilt' || !target || done.length === 0) return this.watcher;
    const { gravity, reading } = nearestPose(target, done).pose;
    return { ...this.watcher, offset: subtract(roughGravity(recipe, reading), gravity) };
  }

  private async capture(pose: PlannedPose): Promise<Still | null> {
    const watcher = this.watcherFor(pose);
    const { recipe, positioner, neighbours, dialogue } = watcher;
    const { label, nominal, role } = pose;
    const [covered, again] = [this.directions(), this.again.get(label) ?? null];
    const poses = this.plan.map((one) => ({ label: one.label, done: this.stills.has(one.label) }));
    const target = pose === FALL ? FLAT : (nominal ?? leastCovered(covered));
    const automatic = Boolean(positioner) && pose !== FALL;
    const keepHeading = role === 'check' && 'compass' in recipe && recipe.compass !== null;
    dialogue.show({ kind: 'pose', label, target, byHand: !nominal, again, automatic, keepHeading }, { poses, covered });
    if (automatic) await turnTo(watcher, target);

    const followsFixture = (): boolean =>
      nominal !== null && vouchedFor(neighbours?.() ?? [], label, target, recipe.capture.toleranceDeg);
    const wanted: Wanted = {
      objection: (gravity) => this.objection(pose, gravity, covered),
      reseat: again !== null && !automatic,
      witness: () => (automatic ? 'positioner' : followsFixture() ? 'neighbours' : null),
    };
    const result = await captureStill(watcher, wanted);
    if ('redo' in result) {
      this.redo(result.redo, say('You asked to redo it.'));
      return null;
    }
    this.stills.set(label, result);
    return result;
  }

  private objection(pose: PlannedPose, gravity: Vec3, covered: Vec3[]): string | null {
    const { label, nominal } = pose;
    if (pose === FALL) return length(gravity) < FALLING_G ? null : say('The fall was too short. Drop it again.');
    if (!nominal) {
      const repeated = covered.some((earlier) => angleDeg(earlier, gravity) < NEW_DIRECTION_DEG);
      return repeated ? say('This is too near an earlier pose. Turn the unit further.') : null;
    }
    const known = this.plan.flatMap((one) => (one.nominal ? [{ label: one.label, gravity: one.nominal }] : []));
    const { pose: nearest, offDeg } = nearestPose(gravity, known);
    if (offDeg > this.watcher.recipe.capture.toleranceDeg)
      return say('The unit is in none of the poses, {n}° from {pose}.', {
        n: angleDeg(gravity, nominal).toFixed(0),
        pose: poseTitle(label),
      });
    return angleDeg(nearest.gravity, nominal) < 1
      ? null
      : say('This is {other}, not {pose}.', { other: poseTitle(nearest.label), pose: poseTitle(label) });
  }
}
