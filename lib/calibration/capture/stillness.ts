import { z } from 'zod';
import { largest, median } from '../maths/statistics';
import { AXES, MG_PER_G, vec3, type Vec3 } from '../maths/vector';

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

/** Plain loops, because this is asked of every window at every poll. */
function judgeChannel(samples: Vec3[], axis: number): { mean: number; scatter: number; drift: number; knock: number } {
  const count = samples.length;
  const half = Math.floor(count / 2);
  let early = 0;
  let late = 0;
  for (let i = 0; i < half; i++) early += samples[i][axis];
  for (let i = half; i < count; i++) late += samples[i][axis];
  const mean = (early + late) / count;
  let squares = 0;
  let knock = 0;
  for (const sample of samples) {
    squares += (sample[axis] - mean) ** 2;
    knock = Math.max(knock, Math.abs(sample[axis] - mean));
  }
  return {
    mean,
    scatter: Math.sqrt(squares / (count - 1)),
    drift: Math.abs(late / (count - half) - early / half),
    knock,
  };
}

/** Judges the very samples that are to be averaged. */
export function judgeStillness(samples: Vec3[], perG: number, limits: StillnessLimits): Stillness {
  const mg = MG_PER_G / perG;
  const channels = AXES.map((_, axis) => judgeChannel(samples, axis));
  const mean = vec3((axis) => channels[axis].mean);
  const noiseMg = vec3((axis) => mg * channels[axis].scatter);

  const tests: Stillness['worst'][] = [];
  channels.forEach(({ drift, knock }, axis) => {
    // A knock within the limit of scatter passes whatever the median is, so that need not be sorted out.
    const typicalMg =
      mg * knock > limits.scatterMg ? mg * median(samples.map((sample) => Math.abs(sample[axis] - mean[axis]))) : 0;
    const knockMg = Math.max(limits.scatterMg, KNOCK_DEVIATIONS * SIGMA_PER_MEDIAN_DEVIATION * typicalMg);
    tests.push(
      { test: 'scatter', valueMg: noiseMg[axis], limitMg: limits.scatterMg },
      { test: 'drift', valueMg: mg * drift, limitMg: limits.driftMg },
      { test: 'knock', valueMg: mg * knock, limitMg: knockMg },
    );
  });
  const levels = tests.map(({ valueMg, limitMg }) => valueMg / limitMg);
  const level = largest(levels);
  // Too much scatter makes the halves differ too, so it is named first.
  const shaking = tests.find(({ test }, i) => test === 'scatter' && levels[i] > 1);
  return { still: level <= 1, level, worst: shaking ?? tests[Math.max(0, levels.indexOf(level))], mean, noiseMg };
}
