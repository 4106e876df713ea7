import { z } from 'zod';
import { largest, mean, smallest, standardDeviation } from '../../calibration/maths/statistics';

/** The expected range of two normal values, in standard deviations. */
export const D2 = 1.128;

export interface SpecLimits {
  low: number | null;
  high: number | null;
}

export const capabilitySchema = z.object({
  count: z.int(),
  mean: z.number(),
  /** Short-term spread, from the mean moving range. Cpk uses it. */
  sigmaWithin: z.number().nullable(),
  /** The sample standard deviation. Ppk uses it. */
  sigmaOverall: z.number().nullable(),
  cpk: z.number().nullable(),
  ppk: z.number().nullable(),
});
export type Capability = z.infer<typeof capabilitySchema>;

export function meanMovingRange(values: number[]): number {
  let total = 0;
  for (let i = 1; i < values.length; i++) total += Math.abs(values[i] - values[i - 1]);
  return total / (values.length - 1);
}

/** The distance from the mean to the nearer limit, in three sigmas. */
export function capabilityIndex(centre: number, sigma: number | null, { low, high }: SpecLimits): number | null {
  const index = Math.min((high ?? Infinity) - centre, centre - (low ?? -Infinity)) / (3 * (sigma ?? 0));
  return Number.isFinite(index) ? index : null;
}

/** The values must be in the order that they were made. */
export function capabilityOf(values: number[], limits: SpecLimits): Capability {
  const centre = mean(values);
  const spread = values.some((value) => value !== values[0]);
  const [sigmaWithin, sigmaOverall] = spread ? [meanMovingRange(values) / D2, standardDeviation(values)] : [null, null];
  return {
    count: values.length,
    mean: centre,
    sigmaWithin,
    sigmaOverall,
    cpk: capabilityIndex(centre, sigmaWithin, limits),
    ppk: capabilityIndex(centre, sigmaOverall, limits),
  };
}

export const binSchema = z.object({
  from: z.number(),
  to: z.number(),
  count: z.int(),
  /** Its own smallest and largest value. Unlike its edges, these take in no value of its neighbours. */
  holds: z.object({ least: z.number(), most: z.number() }).nullable(),
});

/** Equal bins over the values themselves, by the square-root rule. */
export function histogram(values: number[]): z.infer<typeof binSchema>[] {
  const least = smallest(values);
  const most = largest(values);
  const count = most > least ? Math.min(40, Math.ceil(Math.sqrt(values.length))) : 1;
  const width = (most - least) / count || Math.abs(least) / 100 || 0.01;
  const bins = Array.from({ length: count }, (): number[] => []);
  for (const value of values) bins[Math.min(count - 1, Math.floor((value - least) / width))].push(value);
  return bins.map((own, i) => ({
    from: least + i * width,
    to: least + (i + 1) * width,
    count: own.length,
    holds: own.length > 0 ? { least: smallest(own), most: largest(own) } : null,
  }));
}
