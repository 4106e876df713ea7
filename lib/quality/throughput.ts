import { z } from 'zod';
import type { Database } from '../records/database';
import type { Selection } from '../records/filter';
import { select } from '../records/query';
import { whereSql } from '../records/runs/sql';
import { PICKS } from './summaries/summarise';
import { addCounts, FEW_RUNS, type Tallies } from './summaries/tallies';

const SAMPLED_RUNS = 5000;

const cycleSchema = z.object({ medianSeconds: z.number().nullable(), p95Seconds: z.number().nullable() });
const bucketSchema = cycleSchema.extend({
  startMs: z.number(),
  /** A day on which the clocks change is not as long as `bucketMinutes` says. */
  endMs: z.number(),
  pass: z.int(),
  fail: z.int(),
  other: z.int(),
  units: z.int(),
  passedFirst: z.int(),
});

export const throughputSchema = cycleSchema.extend({ bucketMinutes: z.int(), buckets: z.array(bucketSchema) });
export type Throughput = z.infer<typeof throughputSchema>;

/** Runs and yield by period, and the time from scan to result of those that passed. Of very many, that is of a sample. */
export async function throughputOf(database: Database, selection: Selection, tallies: Tallies): Promise<Throughput> {
  const { size, bucketMinutes, edgesMs, bucketSql, groups } = tallies;
  const sampled = size > FEW_RUNS ? `AND pick < ${Math.ceil((PICKS * SAMPLED_RUNS) / size)}` : '';
  const cycles = await select(
    database,
    z.object({ startMs: z.number().nullable(), seconds: z.array(z.number()).nullable() }),
    `SELECT ${bucketSql} AS "startMs", percentile_cont(ARRAY[0.5, 0.95]) WITHIN GROUP (ORDER BY seconds) AS seconds
     FROM run_facts runs WHERE outcome = 'pass' AND ${whereSql(selection)} ${sampled} GROUP BY ROLLUP (1)`,
  );
  const cycleAt = (startMs: number | null): z.infer<typeof cycleSchema> => {
    const [medianSeconds = null, p95Seconds = null] = cycles.find((one) => one.startMs === startMs)?.seconds ?? [];
    return { medianSeconds, p95Seconds };
  };
  const buckets = (groups.length === 0 ? [] : edgesMs.slice(0, -1)).map((startMs, i) => {
    const { pass, fail, errors, aborted, units, passedFirst } = addCounts(
      groups.filter((group) => group.startMs === startMs),
    );
    const endMs = edgesMs[i + 1];
    return { startMs, endMs, pass, fail, other: errors + aborted, units, passedFirst, ...cycleAt(startMs) };
  });
  return { bucketMinutes, buckets, ...cycleAt(null) };
}
