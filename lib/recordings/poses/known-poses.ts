import { scaleReading, type Scaling } from '../../calibration/calibration';
import type { Survey } from '../../calibration/fixtures/fixture';
import {
  fitAnglesOf,
  gravityAt,
  nearestPose,
  type AnyPoseSetName,
  type PoseSetName,
} from '../../calibration/fixtures/pose-sets';
import { length, vec3, type Vec3 } from '../../calibration/maths/vector';
import { PlumblineError } from '../../core/errors';
import { badLine } from '../limits';
import { placesOf, type RecordedCapture } from './captures';

/** An uncalibrated sensor is rarely off by half of this. */
const MATCH_DEG = 15;
const TRUTH_LENGTH_TOLERANCE_G = 0.02;

/** `+x`, `x+`, `x_p` and `x_pos` read +1 g on x. "Up" and "down" are left alone: conventions differ. */
function faceOf(label: string): Vec3 | null {
  const [, before, axis, after] =
    /^([+-]?)([xyz])[_ ]?([+-]|p|pos|plus|a|n|neg|minus|)$/.exec(label.toLowerCase()) ?? [];
  const sign = before + after;
  if (!axis || !sign || (before && after)) return null;
  return vec3((i) => (i === 'xyz'.indexOf(axis) ? (/^[+p]/.test(sign) ? 1 : -1) : 0));
}

function matchToSet(
  captures: RecordedCapture[],
  scaling: Scaling,
  set: AnyPoseSetName,
  survey: Survey | undefined,
  warnings: string[],
): RecordedCapture[] {
  const poses = (survey?.poses.map(({ nominal }) => nominal) ?? fitAnglesOf({ set })).map((angles) => ({
    gravity: gravityAt(angles),
  }));
  const matched = captures.map((capture) => {
    const { pose, offDeg } = nearestPose(scaleReading(scaling, capture.mean), poses);
    return { ...capture, truth: offDeg <= MATCH_DEG && capture.label.toLowerCase() !== 'free' ? pose.gravity : null };
  });
  const strays = matched.filter(({ truth }) => !truth);
  const what = `more than ${MATCH_DEG}° from every ${set} pose`;
  if (strays.filter(({ label }) => label === '').length >= matched.length / 2 || strays.length === matched.length) {
    throw new PlumblineError(
      'bad-input',
      `${strays.length} of the ${matched.length} poses are ${what} (${placesOf(strays)}). Is it the right set? Unsigned readings need opposite poses, to show where 0 g is.`,
    );
  }
  if (strays.length > 0) warnings.push(`Left out, as ${what} or placed by hand: ${placesOf(strays)}.`);
  return matched.filter(({ truth }) => truth);
}

/** Gives each capture its true direction: from the file's own columns, from a set of poses, or from labels that name faces. */
export function withTruths(
  captures: RecordedCapture[],
  scaling: Scaling,
  { poses, fixture }: { poses?: PoseSetName; fixture?: Survey },
  warnings: string[],
): RecordedCapture[] {
  if (poses && fixture && poses !== fixture.poseSet) {
    throw new PlumblineError(
      'bad-input',
      `The fixture was surveyed in the ${fixture.poseSet} poses, not the ${poses} poses.`,
    );
  }
  const set = poses ?? fixture?.poseSet;
  if (captures[0].truth && !poses) {
    const odd = captures.find(({ truth }) => !(Math.abs(length(truth ?? [0, 0, 0]) - 1) <= TRUTH_LENGTH_TOLERANCE_G));
    if (odd)
      throw badLine(
        odd.line,
        `the true vector has a length of ${length(odd.truth ?? [0, 0, 0]).toPrecision(4)}, not 1 g`,
      );
    return captures;
  }
  const posed = byFaceLabels(captures, warnings);
  return set ? matchToSet(posed, scaling, set, fixture, warnings) : posed;
}

/** Where most labels name faces, the others are not poses, however still they look: a turn about the vertical does. */
function byFaceLabels(captures: RecordedCapture[], warnings: string[]): RecordedCapture[] {
  const faces = captures.map((capture) => ({ ...capture, truth: faceOf(capture.label) }));
  const others = faces.filter(({ truth }) => !truth);
  const count = (some: RecordedCapture[]): number => new Set(some.map(({ label }) => label)).size;
  if (count(others) >= count(faces) / 2) return captures;
  if (others.length > 0) warnings.push(`Left out, because the label names no face: ${placesOf(others)}.`);
  return faces.filter(({ truth }) => truth);
}
