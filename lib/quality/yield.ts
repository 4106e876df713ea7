import { z } from 'zod';
import type { Database } from '../records/database';
import type { RunFilter } from '../records/filter';
import { select } from '../records/query';
import { whereSql } from '../records/runs/sql';

export const yieldSchema = z.object({
  runs: z.int(),
  /** Serials whose first completed attempt ever is in the filter. Both yields are shares of these. */
  units: z.int(),
  passedFirst: z.int(),
  /** Those whose latest completed attempt, whenever it was, passed. */
  passedFinally: z.int(),
  errors: z.int(),
  aborted: z.int(),
  /** Still running, parked or unsettled. */
  open: z.int(),
});
export type Yield = z.infer<typeof yieldSchema>;

export const causeSchema = z.object({ outcome: z.enum(['fail', 'error']), cause: z.string(), count: z.int() });

export const production = (filter: RunFilter): string => `NOT runs.golden AND ${whereSql(filter)}`;

/** An attempt is completed when it has passed or failed. An error or an abort says nothing of the unit. */
export async function yieldOf(database: Database, filter: RunFilter): Promise<Yield> {
  const [counts] = await select(
    database,
    yieldSchema,
    `
    SELECT count(*)::int AS runs,
      count(*) FILTER (WHERE attempts.ids[1] = runs.id)::int AS units,
      count(*) FILTER (WHERE attempts.ids[1] = runs.id AND outcome = 'pass')::int AS "passedFirst",
      count(*) FILTER (WHERE attempts.ids[1] = runs.id AND attempts.outcomes[cardinality(attempts.outcomes)] = 'pass')::int AS "passedFinally",
      count(*) FILTER (WHERE outcome = 'error')::int AS errors,
      count(*) FILTER (WHERE outcome = 'aborted')::int AS aborted,
      count(*) FILTER (WHERE outcome IS NULL)::int AS open
    FROM runs, LATERAL (
      SELECT array_agg(id ORDER BY ordinal, touched_at, id) AS ids, array_agg(outcome ORDER BY ordinal, touched_at, id) AS outcomes
      FROM runs attempt
      WHERE serial = runs.serial AND simulated = runs.simulated AND NOT golden AND outcome IN ('pass', 'fail')
    ) attempts
    WHERE ${production(filter)}`,
  );
  return counts;
}

/** Commonest first. A run counts once, under the first limit that it missed. */
export function causesOf(database: Database, filter: RunFilter): Promise<z.infer<typeof causeSchema>[]> {
  return select(
    database,
    causeSchema,
    `
    SELECT outcome, coalesce(cause, 'unknown') AS cause, count(*)::int AS count
    FROM runs WHERE outcome IN ('fail', 'error') AND ${production(filter)}
    GROUP BY 1, 2 ORDER BY count DESC, cause`,
  );
}
