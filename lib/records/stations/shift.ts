import { z } from 'zod';
import type { Database } from '../database';
import type { RunFilter } from '../filter';
import { select } from '../query';
import { OUTCOMES } from '../run';
import { whereSql } from '../runs/sql';

const LONGEST_HOURS = 12;
const LAST_UNITS = 5;

export const shiftSchema = z.object({
  pass: z.int(),
  fail: z.int(),
  other: z.int(),
  /** Newest first. */
  last: z.array(z.object({ runId: z.string(), serial: z.string(), outcome: z.enum(OUTCOMES) })),
});
export type ShiftCount = z.infer<typeof shiftSchema>;

/** A shift is what one operator has finished at a station in the last twelve hours. */
export async function shiftOf(
  database: Database,
  filter: Pick<RunFilter, 'station' | 'operator' | 'source'>,
): Promise<ShiftCount> {
  const [shift] = await select(
    database,
    shiftSchema,
    `WITH own AS (
       SELECT id AS "runId", serial, outcome, started_at FROM runs
       WHERE ${whereSql(filter)} AND outcome IS NOT NULL AND NOT golden AND started_at > now() - interval '${LONGEST_HOURS} hours')
     SELECT count(*) FILTER (WHERE outcome = 'pass')::int AS pass, count(*) FILTER (WHERE outcome = 'fail')::int AS fail,
       count(*) FILTER (WHERE outcome IN ('error', 'aborted'))::int AS other,
       (SELECT coalesce(json_agg(latest), '[]') FROM (SELECT * FROM own ORDER BY started_at DESC LIMIT ${LAST_UNITS}) latest) AS last
     FROM own`,
  );
  return shift;
}
