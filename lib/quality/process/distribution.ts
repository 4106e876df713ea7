import { best, quantile, smallest } from '../../calibration/maths/statistics';
import type { SpecLimits } from './capability';

export const DISTRIBUTIONS = ['normal', 'root-normal', 'log-normal'] as const;

/** The scale on which a measurement is about normal. */
export interface Distribution {
  name: (typeof DISTRIBUTIONS)[number];
  to(value: number): number;
  from(scaled: number): number;
}

const NORMAL: Distribution = { name: 'normal', to: (value) => value, from: (scaled) => scaled };
/** The size of an error in two directions, such as an angle, is nearly normal in its root; the worst of several in its log. */
const OF_SIZES: Distribution[] = [
  NORMAL,
  { name: 'root-normal', to: Math.sqrt, from: (scaled) => Math.max(0, scaled) ** 2 },
  { name: 'log-normal', to: (value) => Math.log(Math.max(value, 1e-9)), from: Math.exp },
];
const LEAST_VALUES = 30;
const TAIL = 0.05;

/** A figure with an upper limit alone is a size, and gets the scale that makes its tails most alike. */
export function distributionOf(values: number[], { low }: SpecLimits): Distribution {
  const latest = values.slice(-1000);
  if (low !== null || smallest(latest) < 0) return NORMAL;
  if (latest.length < LEAST_VALUES) return OF_SIZES[1];
  const marks = [TAIL, 0.5, 1 - TAIL].map((share) => quantile(latest, share));
  return best(OF_SIZES, ({ to }) => {
    const [lower, middle, upper] = marks.map(to);
    return -Math.abs((upper - middle - (middle - lower)) / (upper - lower)) || 0;
  });
}
