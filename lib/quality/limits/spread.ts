import jStat from 'jstat';
import { largest, median, quantile, rms } from '../../calibration/maths/statistics';

/** A normal figure passes this many deviations about once in 40,000 units, and a unit has a dozen figures. */
const DEVIATIONS = 4.2;
const SIGMA_PER_MEDIAN_DEVIATION = 1.4826;
/** Further out than this, in robust deviations, a pilot unit is taken to be a bad one. */
const OUTLYING = 5;
/** An exponential tail, which is heavier than an angle's, leaves 1 unit in 2,500 beyond this many steps from its 90 % point. */
const TAIL_STEPS = 3.5;
/** The share of other lots' means that a limit allows for, on each axis. */
const LOTS_HELD = 0.9995;

/** The least that passes the pilot's own lots, and the most that other lots could need. */
export interface Reach {
  least: number;
  most: number;
}

/** A figure's middle in each lot, and its scatter about those. Bad units move neither. */
export function spreadOf(lots: number[][]): { middles: number[]; sigma: number } {
  const all = median(lots.flat());
  // A lot of a few units is not known well enough to have a middle of its own.
  const middles = lots.map((values) => (values.length >= 5 ? median(values) : all));
  const misses = lots.flatMap((values, lot) => values.map((value) => Math.abs(value - middles[lot])));
  const rough = SIGMA_PER_MEDIAN_DEVIATION * median(misses);
  return {
    middles: middles.filter((_, lot) => lots[lot].length >= 5 || lot === 0),
    sigma: rms(misses.filter((miss) => miss <= OUTLYING * rough)),
  };
}

/** For figures that scatter both ways about zero, such as an offset: one list of lots for each axis. */
export function signedReach(axes: number[][][]): Reach & { sigma: number; middle: number } {
  const spreads = axes.map(spreadOf);
  const sigma = rms(spreads.map((one) => one.sigma));
  const least = largest(
    spreads.map((one) => largest(one.middles.map(Math.abs)) + DEVIATIONS * Math.max(sigma, 0.9 * one.sigma)),
  );
  const middles = spreads.flatMap((one) => one.middles);
  const betweenLots = jStat.studentt.inv((1 + LOTS_HELD) / 2, middles.length) * rms(middles);
  return {
    least,
    most: Math.max(least, Math.hypot(betweenLots, DEVIATIONS * sigma)),
    sigma,
    middle: largest(middles.map(Math.abs)),
  };
}

/** For a size, such as an angle or the worst of several errors. It goes by quantiles, and assumes only that the tail is no heavier than exponential. */
export function tailOf(sizes: number[]): { middle: number; high: number; bound: number } {
  const middle = median(sizes);
  const kept = sizes.filter((size) => size <= middle + 3 * OUTLYING * (quantile(sizes, 0.75) - middle));
  const high = quantile(kept, 0.9);
  return { middle, high, bound: high + TAIL_STEPS * (high - middle) };
}
