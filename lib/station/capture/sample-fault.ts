import { AXES, type Vec3 } from '../../calibration/maths/vector';
import { phrase, type Phrase } from '../../core/phrase';

/** Real noise never gives this many samples twice in the same order. */
const REPEATED_RUN = 8;

/** Why samples that look still cannot be those of a working sensor; null if they can. */
export function sampleFault(
  samples: Vec3[],
  { range: [low, high], channels, coarseStep }: { range: number[]; channels: number; coarseStep: number },
): Phrase | null {
  for (const [axis, name] of AXES.slice(0, channels).entries()) {
    if (samples.some((sample) => sample[axis] <= low || sample[axis] >= high)) {
      return phrase('capture.channelClippedEnd', { name });
    }
    if (!coarseStep && samples.every((sample) => sample[axis] === samples[0][axis])) {
      return phrase('capture.channelFrozen', { name, value: samples[0][axis] });
    }
  }
  if (coarseStep) return null;
  const doubled = samples.filter((sample, i) => i > 0 && same(sample, samples[i - 1])).length;
  return doubled > 0.4 * samples.length || repeatsRun(samples) ? phrase('capture.sensorRepeatsSamples') : null;
}

const same = (a: Vec3, b: Vec3): boolean => a[0] === b[0] && a[1] === b[1] && a[2] === b[2];

function repeatsRun(samples: Vec3[]): boolean {
  const startsByX = new Map<number, number[]>();
  for (let start = 0; start + REPEATED_RUN <= samples.length; start++) {
    const earlier = startsByX.get(samples[start][0]) ?? [];
    for (const other of earlier) {
      let length = 0;
      while (length < REPEATED_RUN && same(samples[other + length], samples[start + length])) length++;
      if (length === REPEATED_RUN) return true;
    }
    earlier.push(start);
    startsByX.set(samples[start][0], earlier);
  }
  return false;
}
