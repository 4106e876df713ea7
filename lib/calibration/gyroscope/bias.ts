import { solveLeastSquares } from '../maths/linear-algebra';
import { median, quantile, rms, standardDeviation, sum } from '../maths/statistics';
import { add, AXES, centroid, distance, length, scale, vec3, type Vec3 } from '../maths/vector';
import { MIN_SEPARATION_C, setWeights, type Thermal } from '../thermal';

/** A pose whose mean rate is this many deviations from the others' was turning about the vertical. */
const TURNING = 8;
/** One that scatters this many times as much as the quietest quarter was in a hand. */
const STIRRING = 2;
const QUIET_SHARE = 0.25;

/** A gyroscope's samples in one still pose, in nominal rad/s. */
export interface StillRates {
  mean: Vec3;
  /** Of the samples about their mean, on each axis. */
  scatter: Vec3;
  count: number;
  temperatureC?: number;
}

export function stillRatesOf(rates: Vec3[], temperatureC?: number): StillRates {
  const scatter = vec3((axis) => standardDeviation(rates.map((rate) => rate[axis])) || 0);
  return { mean: centroid(rates), scatter, count: rates.length, temperatureC };
}

export const usualScatter = (stills: StillRates[]): Vec3 =>
  vec3((axis) => median(stills.map(({ scatter }) => scatter[axis])));

export interface Bias {
  /** For each set of a thermal model, or one. */
  sets: Vec3[];
  /** The standard uncertainty of each. */
  sigmas: Vec3[];
  /** How far the poses' means lie from it, on each axis: noise, wander, and what gravity does to the gyroscope. */
  spread: number;
  /** What to take off near a pose: its own mean, unless the unit stirred. */
  near(still: StillRates): Vec3;
}

function regress(stills: StillRates[], thermal: Thermal | null): Omit<Bias, 'near'> {
  const rows = stills.map(({ temperatureC }) => setWeights(thermal, temperatureC));
  const freedom = stills.length - rows[0].length;
  const axes = AXES.map((_, axis) => {
    const means = stills.map(({ mean }) => mean[axis]);
    const { solution, inverseNormal } = solveLeastSquares(rows, means);
    const squares = sum(rows.map((row, i) => (means[i] - sum(row.map((weight, set) => weight * solution[set]))) ** 2));
    const noise = rms(stills.map(({ scatter, count }) => scatter[axis] / Math.sqrt(count)));
    return { solution, inverseNormal, spread: Math.max(noise, freedom > 0 ? Math.sqrt(squares / freedom) : 0) };
  });
  // A few poses say little of one axis's spread, so the three are taken together.
  const spread = rms(axes.map((axis) => axis.spread));
  return {
    sets: rows[0].map((_, set) => vec3((axis) => axes[axis].solution[set])),
    sigmas: axes[0].inverseNormal.diag().map((variance) => vec3(() => spread * Math.sqrt(variance))),
    spread,
  };
}

/** The mean rate at rest, over temperature if there is a model for that. Poses in which the unit stirred do not count. */
export function fitBias(stills: StillRates[], thermal: Thermal | null): Bias {
  const quietAmong = (some: StillRates[]): StillRates[] => {
    const quiet = quantile(
      some.map(({ scatter }) => length(scatter)),
      QUIET_SHARE,
    );
    const calm = some.filter(({ scatter }) => length(scatter) <= STIRRING * quiet);
    const usual = vec3((axis) => median(calm.map(({ mean }) => mean[axis])));
    const bar = Math.max(TURNING * median(calm.map(({ mean }) => distance(mean, usual))), quiet);
    return calm.filter(({ mean }) => distance(mean, usual) <= bar);
  };
  const bands = new Map<number, StillRates[]>();
  for (const still of stills) {
    const band = thermal ? Math.round((still.temperatureC ?? 0) / MIN_SEPARATION_C) : 0;
    if (!bands.get(band)?.push(still)) bands.set(band, [still]);
  }
  const resting = new Set([...bands.values()].flatMap(quietAmong));
  const found = regress([...resting], thermal);
  const usualAt = ({ temperatureC }: StillRates): Vec3 =>
    setWeights(thermal, temperatureC)
      .map((weight, set) => scale(found.sets[set], weight))
      .reduce(add);
  return { ...found, near: (still) => (resting.has(still) ? still.mean : usualAt(still)) };
}
