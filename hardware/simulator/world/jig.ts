import { FLAT } from '@/lib/calibration/fixtures/pose-sets';
import {
  add,
  cross,
  RAD_PER_DEG,
  rotation,
  scale,
  tangents,
  transform,
  type Vec3,
} from '@/lib/calibration/maths/vector';
import { Random, type Seed } from './random';
import { WORLDS, type World } from './world';

export interface JigErrors {
  /** Each pose is turned by this much about each axis, the same way for every unit. */
  poseDeg: number;
  /** Each seating adds this much about each axis. */
  seatingDeg: number;
}

const CHEAP_JIG: JigErrors = { poseDeg: 0.3, seatingDeg: 0.05 };

const keyOf = (nominal: Vec3): string => nominal.map((value) => Math.round(value * 1000) + 0).join();

/** A simulated fixture, with hidden errors drawn from a seed. */
export class Jig {
  private readonly poses = new Map<string, Vec3>();

  constructor(
    readonly seed: Seed,
    private readonly errors: JigErrors = CHEAP_JIG,
    private readonly housing: Pick<World, 'draftDeg' | 'warpDeg'> = WORLDS.ideal,
  ) {}

  truePose(nominal: Vec3): Vec3 {
    const key = keyOf(nominal);
    const known = this.poses.get(key);
    if (known) return known;
    const turn = new Random('jig', this.seed, key).vector(this.errors.poseDeg * RAD_PER_DEG);
    const pose = transform(rotation(turn), nominal);
    this.poses.set(key, pose);
    return pose;
  }

  seat(nominal: Vec3, random: Random): Vec3 {
    return this.rest(this.truePose(nominal), random);
  }

  /** On a level plate: seating scatter, but no pose error. */
  rest(gravity: Vec3, random: Random): Vec3 {
    return transform(rotation(random.vector(this.errors.seatingDeg * RAD_PER_DEG)), gravity);
  }

  /** Where gravity points when the housing lies on a face. Every unit comes from one mould, whose walls lean inwards. */
  trueFace(nominal: Vec3): Vec3 {
    const { draftDeg, warpDeg } = this.housing;
    const warp = new Random('mould', this.seed, keyOf(nominal)).vector(warpDeg);
    return transform(rotation(scale(add(warp, scale(cross(FLAT, nominal), draftDeg)), RAD_PER_DEG)), nominal);
  }

  /** Knocks one pose out of true. */
  bend(nominal: Vec3, degrees: number): void {
    const turn = scale(tangents(nominal)[0], degrees * RAD_PER_DEG);
    this.poses.set(keyOf(nominal), transform(rotation(turn), this.truePose(nominal)));
  }
}
