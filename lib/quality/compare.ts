import jStat from 'jstat';
import { z } from 'zod';
import { quantile, rms } from '../calibration/maths/statistics';
import type { Database } from '../records/database';
import { selectionSchema, type Selection } from '../records/filter';
import { whereSql } from '../records/runs/sql';
import { settled } from './line';
import { MAX_RUNS } from './process/process';
import { COMPLETED, latestFacts, seriesOf } from './summaries/facts';

/** The scatter of normal values between these quartiles, in standard deviations. */
const QUARTILES = 1.349;
const LEAST_RUNS = 5;
const SURE = 0.05;

const sideSchema = z.object({
  count: z.int(),
  median: z.number(),
  sigma: z.number(),
  low: z.number(),
  high: z.number(),
});
const yieldsSchema = z.object({ runs: z.int(), units: z.int(), passedFirst: z.int() });

export const comparedSchema = z.object({
  /** Runs that both selections hold count as A's alone. */
  shared: z.int(),
  a: yieldsSchema,
  b: yieldsSchema,
  /** The largest difference first. Each side has its median, a robust σ, and its 5th and 95th percentiles. */
  measurements: z.array(
    z.object({
      name: z.string(),
      unit: z.string(),
      a: sideSchema,
      b: sideSchema,
      /** A's median less B's, in their common σ. */
      sigmas: z.number(),
      /** By ranks (Mann and Whitney), allowing for the number of measurements. */
      p: z.number(),
      differs: z.boolean(),
    }),
  ),
});
export type Compared = z.infer<typeof comparedSchema>;

const SIDE_FIELDS = Object.entries(selectionSchema.omit({ source: true }).shape);

/** Each field of a selection twice: as `a.lot` and `b.lot`, say. */
export const compareQuerySchema = z.strictObject({
  ...Object.fromEntries(['a', 'b'].flatMap((side) => SIDE_FIELDS.map(([name, schema]) => [`${side}.${name}`, schema]))),
  source: selectionSchema.shape.source,
});
type CompareQuery = z.infer<typeof compareQuerySchema>;

export const selectionOf = (query: CompareQuery, side: 'a' | 'b'): Selection =>
  Object.fromEntries([
    ['source', query.source],
    ...SIDE_FIELDS.map(([name]) => [name, (query as Record<string, unknown>)[`${side}.${name}`]]),
  ]) as Selection;

function sideOf(values: number[]): z.infer<typeof sideSchema> {
  const [low, lower, middle, upper, high] = [0.05, 0.25, 0.5, 0.75, 0.95].map((share) => quantile(values, share));
  return { count: values.length, median: middle, sigma: (upper - lower) / QUARTILES, low, high };
}

function chanceByRanks(a: number[], b: number[]): number {
  const [first, second] = [a, b].map((values) => Float64Array.from(values).sort());
  let wins = 0;
  for (let i = 0, below = 0, upTo = 0; i < first.length; i++) {
    while (second[below] < first[i]) below++;
    while (second[upTo] <= first[i]) upTo++;
    wins += (below + upTo) / 2;
  }
  const pairs = a.length * b.length;
  const score = (wins - pairs / 2) / Math.sqrt((pairs * (a.length + b.length + 1)) / 12);
  return 2 * jStat.normal.cdf(-Math.abs(score), 0, 1);
}

/** The latest completed runs of two selections, measurement by measurement. */
export async function compare(database: Database, query: CompareQuery): Promise<Compared> {
  const factsOf = async (side: 'a' | 'b') => {
    const where = `${COMPLETED} AND ${whereSql(await settled(database, selectionOf(query, side)))}`;
    return latestFacts(database, ['id', 'isFirst', 'outcome', 'measured'], where, MAX_RUNS);
  };
  const a = await factsOf('a');
  const ids = new Set(a.map(({ id }) => id));
  const all = await factsOf('b');
  const b = all.filter(({ id }) => !ids.has(id));
  const others = seriesOf(b);
  const pairs = seriesOf(a).flatMap((one) => {
    const other = others.find(({ name }) => name === one.name)?.values ?? [];
    return Math.min(one.values.length, other.length) >= LEAST_RUNS ? [{ ...one, other }] : [];
  });
  const measurements = pairs.map(({ name, unit, values, other }) => {
    const sides = { a: sideOf(values), b: sideOf(other) };
    const p = Math.min(1, pairs.length * chanceByRanks(values, other));
    const sigmas = (sides.a.median - sides.b.median) / rms([sides.a.sigma, sides.b.sigma]);
    return { name, unit, ...sides, sigmas: Number.isFinite(sigmas) ? sigmas : 0, p, differs: p < SURE };
  });
  const yieldsOf = (facts: typeof a): Compared['a'] => ({
    runs: facts.length,
    units: facts.filter(({ isFirst }) => isFirst).length,
    passedFirst: facts.filter(({ isFirst, outcome }) => isFirst && outcome === 'pass').length,
  });
  measurements.sort(
    (one, other) => Number(other.differs) - Number(one.differs) || Math.abs(other.sigmas) - Math.abs(one.sigmas),
  );
  return { shared: all.length - b.length, a: yieldsOf(a), b: yieldsOf(b), measurements };
}
