import type { Vec3 } from '../maths/vector';

/** Steady noise makes the first part of a capture this much wilder than the last about once in 700 looks at an axis. */
const CHANCE_DEVIATIONS = 3;
const LEAST_PART = 6;

function spreadAbout(centre: number, samples: Vec3[], axis: number, from: number, to: number): number {
  let squares = 0;
  for (let i = from; i < to; i++) squares += (samples[i][axis] - centre) ** 2;
  return squares / (to - from);
}

/**
 * How many samples at the start stray further from the second half's mean than that half does: the jig was still ringing,
 * or the unit still coming to rest. Scatter under `negligible`, in the samples' units, is not worth waiting for.
 */
export function unsettledCount(samples: Vec3[], negligible: number): number {
  const half = Math.floor(samples.length / 2);
  const lateCount = samples.length - half;
  let unsettled = 0;
  for (let axis = 0; axis < 3; axis++) {
    let centre = 0;
    for (let i = half; i < samples.length; i++) centre += samples[i][axis] / lateCount;
    const late = spreadAbout(centre, samples, axis, half, samples.length) + negligible ** 2;
    for (let part = LEAST_PART; part <= half; part *= 2) {
      const early = spreadAbout(centre, samples, axis, 0, part);
      const chance = CHANCE_DEVIATIONS * Math.sqrt(2 / part + 2 / lateCount);
      if (Math.log(early / late) > chance) unsettled = Math.max(unsettled, part);
    }
  }
  return unsettled;
}
