import { NEW_DIRECTION_DEG } from '../../calibration/fixtures/coverage';
import { FACINGS, gravityAt, nearestPose, POSE_SETS } from '../../calibration/fixtures/pose-sets';
import { angleDeg, length, normalise, subtract, type Vec3 } from '../../calibration/maths/vector';
import { phrase, type Phrase } from '../../core/phrase';
import { posePhrase } from '../../records/titles';
import { FALL, type PlannedPose } from './pose-plan';

/** More than any offset that a recipe would pass. */
const FALLING_G = 0.4;
/** A unit that stands on a side feels less than this along z. */
const ON_SIDE_G = 0.5;
/** A pose this near to a face is that face. */
const SAME_PLACE_DEG = 5;
/** Where a unit lies when it is put down, and not seated. */
const FACES = POSE_SETS.faces.map((angles) => ({ gravity: gravityAt(angles) }));

export interface Scene {
  /** The poses whose direction is known. */
  known: { label: string; gravity: Vec3 }[];
  /** The directions captured so far. */
  covered: Vec3[];
  toleranceDeg: number;
  /** What this unit seems to read too much, in g. Null where a positioner or a closed jig holds it. */
  bias: Vec3 | null;
}

export const sceneOf = (plan: PlannedPose[], rest: Omit<Scene, 'known'>): Scene => ({
  known: plan.flatMap(({ label, nominal }) => (nominal ? [{ label, gravity: nominal }] : [])),
  ...rest,
});

/** Each of the cube's poses is only 17° from a face. A unit with a large offset gets the benefit of the doubt. */
function liesOnFace(nominal: Vec3, gravity: Vec3, bias: Vec3): boolean {
  const { pose: face, offDeg } = nearestPose(nominal, FACES);
  const isNearer = (seen: Vec3): boolean => angleDeg(seen, face.gravity) < angleDeg(seen, nominal);
  return offDeg > SAME_PLACE_DEG && isNearer(gravity) && isNearer(subtract(gravity, bias));
}

/** Why a unit that rests with this rough gravity is not in the pose; null if it is. */
export function objectionTo(
  pose: PlannedPose,
  gravity: Vec3,
  { known, covered, toleranceDeg, bias }: Scene,
): Phrase | null {
  const { label, nominal } = pose;
  if (pose === FALL) return length(gravity) < FALLING_G ? null : phrase('capture.fallTooShort');
  // Any side is taken, and judged afterwards. Otherwise the operator would turn a wrongly built unit until it pleased.
  if (label in FACINGS && Math.abs(normalise(gravity)[2]) > ON_SIDE_G) return phrase('capture.unitNotStanding');
  if (!nominal) {
    const repeated = covered.some((earlier) => angleDeg(earlier, gravity) < NEW_DIRECTION_DEG);
    return repeated ? phrase('capture.tooNearEarlier') : null;
  }
  const { pose: nearest, offDeg } = nearestPose(gravity, known);
  const wanted = posePhrase(label);
  if (offDeg > toleranceDeg)
    return phrase('capture.unitNonePoses', {
      n: Math.round(angleDeg(gravity, nominal)),
      pose: wanted,
    });
  if (angleDeg(nearest.gravity, nominal) >= 1)
    return phrase('capture.not', { other: posePhrase(nearest.label), pose: wanted });
  return bias && liesOnFace(nominal, gravity, bias) ? phrase('capture.unitLiesHousing', { pose: wanted }) : null;
}
