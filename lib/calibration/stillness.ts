import { z } from 'zod';
import { largest, median, standardDeviation } from './statistics';
import { AXES, centroid, MG_PER_G, vec3, type Vec3 } from './vector';

export const stillnessLimitsSchema = z.strictObject({
  scatterMg: z
    .number()
    .positive()
    .max(500)
    .describe(
      'Above this scatter on any axis the unit is moving. Set it above the noise limit, so that a noisy unit fails.',
    ),
  driftMg: z
    .number()
    .positive()
    .max(500)
    .describe('The most that the second half of a capture may differ from the first.'),
});
export type StillnessLimits = z.infer<typeof stillnessLimitsSchema>;

/** A sample this many robust deviations out is a knock. Noise gets there about once in a million samples. */
const KNOCK_DEVIATIONS = 6;
const SIGMA_PER_MEDIAN_DEVIATION = 1.4826;
/** Real noise never gives this many samples twice in the same order. */
const REPEATED_RUN = 8;

export interface Stillness {
  still: boolean;
  /** The worst of the three tests, as a share of its limit: still up to 1. */
  level: number;
  /** The test that is to blame, with its figure and limit. */
  worst: { test: 'scatter' | 'drift' | 'knock'; valueMg: number; limitMg: number };
  /** In the samples' own units. */
  mean: Vec3;
  noiseMg: Vec3;
}

/** Judges the very samples that are to be averaged. */
export function judgeStillness(samples: Vec3[], perG: number, limits: StillnessLimits): Stillness {
  const mg = MG_PER_G / perG;
  const half = Math.floor(samples.length / 2);
  const [mean, early, late] = [samples, samples.slice(0, half), samples.slice(half)].map(centroid);
  const channels = AXES.map((_, axis) => samples.map((sample) => sample[axis]));
  const noiseMg = vec3((axis) => mg * standardDeviation(channels[axis]));

  const tests: Stillness['worst'][] = channels.flatMap((values, axis) => {
    const deviations = values.map((value) => mg * Math.abs(value - mean[axis]));
    const knockMg = Math.max(limits.scatterMg, KNOCK_DEVIATIONS * SIGMA_PER_MEDIAN_DEVIATION * median(deviations));
    return [
      { test: 'scatter', valueMg: noiseMg[axis], limitMg: limits.scatterMg },
      { test: 'drift', valueMg: mg * Math.abs(late[axis] - early[axis]), limitMg: limits.driftMg },
      { test: 'knock', valueMg: largest(deviations), limitMg: knockMg },
    ];
  });
  const levels = tests.map(({ valueMg, limitMg }) => valueMg / limitMg);
  const level = largest(levels);
  // Too much scatter makes the halves differ too, so it is named first.
  const shaking = tests.find(({ test }, i) => test === 'scatter' && levels[i] > 1);
  return { still: level <= 1, level, worst: shaking ?? tests[Math.max(0, levels.indexOf(level))], mean, noiseMg };
}

/** Why samples that look still cannot be those of a working sensor; null if they can. */
export function sampleFault(
  samples: Vec3[],
  { range: [low, high], channels, coarseStep }: { range: number[]; channels: number; coarseStep: number },
): string | null {
  for (const [axis, name] of AXES.slice(0, channels).entries()) {
    if (samples.some((sample) => sample[axis] <= low || sample[axis] >= high)) {
      return `The ${name} channel is clipped at the end of its range`;
    }
    if (!coarseStep && samples.every((sample) => sample[axis] === samples[0][axis])) {
      return `The ${name} channel is frozen at ${samples[0][axis]}`;
    }
  }
  if (coarseStep) return null;
  const keys = samples.map((sample) => sample.join());
  const doubled = keys.filter((key, i) => key === keys[i - 1]).length;
  const runs = keys.slice(REPEATED_RUN - 1).map((_, i) => keys.slice(i, i + REPEATED_RUN).join(' '));
  const repeats = doubled > 0.4 * samples.length || new Set(runs).size < runs.length;
  return repeats ? 'The sensor repeats its samples' : null;
}
