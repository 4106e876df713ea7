import { gyroScale } from '@/hardware/sensors/catalogue';
import { freePoseShortfall, leastCovered } from '../../calibration/fixtures/coverage';
import { anglesOf, FACINGS, FLAT, nearestPose } from '../../calibration/fixtures/pose-sets';
import { angleDeg, centroid, normalise, subtract, type Vec3 } from '../../calibration/maths/vector';
import type { Model } from '../../calibration/models';
import { fixed, phrase, type Phrase } from '../../core/phrase';
import { spoken, SpokenError } from '../../core/spoken';
import { rolledJigOf } from '../../recipes/recipe';
import { vouchedFor } from '../socket/together';
import { captureStill, type Still, type Wanted, type Watcher } from './capture';
import { roughGravity } from './nominal-gravity';
import { objectionTo, sceneOf, type Scene } from './objection';
import { FALL, freePose, provesAxes, type PlannedPose } from './pose-plan';
import { Sampler } from './sampler';

const MAX_POSES = 40;
/** A sound unit's own errors come to less. */
const FLAT_ENOUGH_DEG = 10;

/** A capture, and the pose that it is of. On a jig that is rolled, that need not be the one that was asked for. */
export type Taken = { pose: PlannedPose; still: Still } | null;

/** Sees each capture being made, so that a run can time it and keep it. Gives the label of one that must be made again. */
export type Recorder = (asked: PlannedPose, capture: () => Promise<Taken>) => Promise<string | null>;

const isSeat = (label: string): boolean => /^(check)?\d+$/.test(label);

/** Only the unit can show that a positioner with no homing was not left flat, and only roughly. */
async function requireFlat(watcher: Watcher): Promise<void> {
  const { recipe } = watcher;
  const { samples } = await new Sampler(watcher).next();
  const offDeg = angleDeg(roughGravity(recipe, centroid(samples)), FLAT);
  if (recipe.capture.roughZero || offDeg <= FLAT_ENOUGH_DEG) return;
  throw new SpokenError('positioner', phrase('capture.positionerCannotHome', { offDeg: fixed(offDeg, 0) }));
}

async function turnTo(watcher: Watcher, target: Vec3): Promise<void> {
  const { recipe, positioner, sensor, dialogue } = watcher;
  if (!positioner) return;
  if (positioner.assumesFlat) await requireFlat(watcher);
  await positioner.moveTo(anglesOf(target), async (ms) => {
    await dialogue.pause(ms);
    // A gyroscope's FIFO must not run over on the way.
    if (gyroScale(recipe.sensor)) await sensor.read();
  });
  // What was sampled on the way is no part of the pose.
  await sensor.read();
}

export async function startWatching(watcher: Watcher): Promise<Watcher> {
  await watcher.sensor.start();
  return withRoughZero(watcher);
}

/** A sensor whose offset may be too large to tell poses by is first read where it lies, which must be flat. */
export async function withRoughZero(watcher: Watcher): Promise<Watcher> {
  const { recipe, dialogue } = watcher;
  if (recipe.kind === 'tilt' || !recipe.capture.roughZero) return watcher;
  dialogue.working('capture.leaveUnitFlat');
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
  private readonly again = new Map<string, Phrase>();
  private firstSeen: Vec3 | undefined;

  constructor(
    private readonly watcher: Watcher,
    private plan: PlannedPose[],
    private readonly record: Recorder = (_, capture) => capture().then(() => null),
  ) {}

  redo(label: string, reason: Phrase): void {
    this.stills.delete(label);
    this.again.set(label, reason);
  }

  /** Returns when every pose has a capture. With `freeModel`, it adds hand-placed poses until they determine it. */
  async complete(freeModel?: Model): Promise<void> {
    for (;;) {
      let pose = this.plan.find(({ label }) => !this.stills.has(label));
      if (freeModel && pose?.role !== 'fit') pose = this.extraPose(freeModel) ?? pose;
      if (!pose) return this.watcher.dialogue.update({ poses: this.progress() });
      const next = pose;
      const spoilt = await this.record(next, () => this.capture(next));
      if (spoilt) this.stills.delete(spoilt);
    }
  }

  private progress(): { label: string; done: boolean }[] {
    return this.plan.map(({ label }) => ({ label, done: this.stills.has(label) }));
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
    if (this.plan.length >= MAX_POSES)
      throw new SpokenError('undetermined', phrase('capture.posesWillNot', { shortfall }));
    const extra = freePose(fitted.filter(({ label }) => label.startsWith('free')).length + 1);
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

  /** The poses that would do in place of this one, itself included. */
  private choicesFor(pose: PlannedPose): PlannedPose[] {
    const { recipe } = this.watcher;
    if (this.again.has(pose.label)) return [pose];
    const done = this.plan.filter(({ label }) => this.stills.has(label));
    if (!provesAxes(this.plan, done, recipe.capture.toleranceDeg)) return [pose];
    // A compass's check poses share a heading, so they stay together.
    const isFree = ({ role, label }: PlannedPose): boolean =>
      isSeat(label) && (role === pose.role || !('compass' in recipe && recipe.compass));
    return this.plan.filter((one) => !done.includes(one) && !this.again.has(one.label) && isFree(one));
  }

  private async capture(pose: PlannedPose): Promise<Taken> {
    const watcher = this.watcherFor(pose);
    const { recipe, positioner, neighbours, dialogue } = watcher;
    const { label, nominal, role } = pose;
    const covered = this.directions();
    const again = this.again.get(label) ?? null;
    const target = pose === FALL ? FLAT : (nominal ?? FACINGS[label] ?? leastCovered(covered));
    const byHand = !nominal && !(label in FACINGS);
    const automatic = Boolean(positioner) && pose !== FALL;
    const keepHeading = role === 'check' && 'compass' in recipe && recipe.compass !== null;
    const jig = !automatic && isSeat(label) ? rolledJigOf(recipe) : null;
    const choices = jig ? this.choicesFor(pose) : [pose];
    let seen = pose;
    dialogue.show(
      { kind: 'pose', label, target, byHand, ...spoken('again', again), automatic, keepHeading, jig },
      { poses: this.progress(), covered },
    );
    if (automatic) await turnTo(watcher, target);

    const followsFixture = (): boolean =>
      nominal !== null && vouchedFor(neighbours?.() ?? [], label, target, recipe.capture.toleranceDeg);
    const { toleranceDeg } = recipe.capture;
    let known: Scene | undefined;
    const wanted: Wanted = {
      objection: (gravity) => {
        this.firstSeen ??= gravity;
        const scene = (known ??= sceneOf(this.plan, {
          covered,
          toleranceDeg,
          bias: automatic || jig ? null : this.bias(),
        }));
        const objections = choices.map((choice) => objectionTo(choice, gravity, scene));
        seen = choices[objections.indexOf(null)] ?? pose;
        return objections.includes(null)
          ? null
          : (objections[choices.indexOf(pose)] ?? objectionTo(pose, gravity, scene));
      },
      reseat: again !== null && !automatic,
      witness: () => (automatic ? 'positioner' : followsFixture() ? 'neighbours' : null),
    };
    const result = await captureStill(watcher, wanted);
    if ('redo' in result) {
      this.redo(result.redo, phrase('capture.youAskedRedo'));
      return null;
    }
    this.stills.set(seen.label, result);
    return { pose: seen, still: result };
  }

  /** By the poses that are done; or else by where the unit first lay, if that was about flat. */
  private bias(): Vec3 {
    const { recipe, offset } = this.watcher;
    const misses = this.plan.flatMap(({ label, nominal }) => {
      const still = this.stills.get(label);
      return still && nominal ? [subtract(roughGravity(recipe, still.mean, offset), nominal)] : [];
    });
    if (misses.length > 0) return centroid(misses);
    const { firstSeen } = this;
    return firstSeen && angleDeg(firstSeen, FLAT) < recipe.capture.toleranceDeg ? subtract(firstSeen, FLAT) : [0, 0, 0];
  }
}
