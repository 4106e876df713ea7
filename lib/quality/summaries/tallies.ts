import { z } from 'zod';
import { sum } from '../../calibration/maths/statistics';
import type { Database } from '../../records/database';
import type { Selection } from '../../records/filter';
import { select } from '../../records/query';
import { whereSql } from '../../records/runs/sql';
import { EPOCH_MS } from './facts';
import { factsAsTallies, TALLY_COLUMNS } from './summarise';

const HOUR_MS = 3_600_000;
/** Up to this many runs are counted one by one, and so in periods of any length. */
export const FEW_RUNS = 20_000;
const MAX_BUCKETS = 40;
const BUCKET_MINUTES = [1, 5, 15, 60, 240, 1440, 10_080, 43_200, 525_600];
const MS_PER_MINUTE = 60_000;

const countsSchema = z.object({
  pass: z.int(),
  fail: z.int(),
  errors: z.int(),
  aborted: z.int(),
  units: z.int(),
  passedFirst: z.int(),
  passedFinally: z.int(),
});
export type Counts = z.infer<typeof countsSchema>;
const COUNT_NAMES = Object.keys(countsSchema.shape) as (keyof Counts)[];
const SUMS = COUNT_NAMES.map((name) => `sum(${name.replace(/F/, '_f')})::int AS "${name}"`).join();

export const addCounts = (all: Counts[]): Counts =>
  Object.fromEntries(COUNT_NAMES.map((name) => [name, sum(all.map((counts) => counts[name]))])) as Counts;

const groupSchema = countsSchema.extend({
  startMs: z.number(),
  recipeId: z.int(),
  station: z.string(),
  socket: z.string(),
  fixture: z.string().nullable(),
  surveyId: z.int().nullable(),
  operator: z.string().nullable(),
});
export type Tallied = z.infer<typeof groupSchema>;
const lotSchema = countsSchema.extend({ lot: z.string() });

export interface Tallies {
  /** About how many runs there are. */
  size: number;
  bucketMinutes: number;
  /** The start of a run's period, as SQL. */
  bucketSql: string;
  groups: Tallied[];
  /** Those with the most units lost. */
  lots: z.infer<typeof lotSchema>[];
}

/** Whole hours come from their tallies, and the rest of the first and the last from their runs. */
function sourceOf(selection: Selection, size: number): string {
  const { from, to } = selection;
  const hourOf = (time: string | undefined, round: (hours: number) => number): string | undefined =>
    time && new Date(round(Date.parse(time) / HOUR_MS) * HOUR_MS).toISOString();
  const whole = { from: hourOf(from, Math.ceil), to: hourOf(to, Math.floor) };
  const isShort = whole.from && whole.to && whole.from >= whole.to;
  const parts =
    size <= FEW_RUNS || isShort
      ? [factsAsTallies(whereSql(selection))]
      : [
          `SELECT ${TALLY_COLUMNS} FROM tallies runs WHERE ${whereSql({ ...selection, ...whole })}`,
          ...(from ? [factsAsTallies(whereSql({ ...selection, to: whole.from }))] : []),
          ...(to ? [factsAsTallies(whereSql({ ...selection, from: whole.to }))] : []),
        ];
  return `(${parts.join(' UNION ALL ')}) counted (${TALLY_COLUMNS})`;
}

/** A selection's counts by period and by every factor. */
export async function talliesOf(database: Database, selection: Selection, mostLots: number): Promise<Tallies> {
  const { from } = selection;
  const hours = whereSql({ ...selection, from: from && new Date(Date.parse(from) - HOUR_MS).toISOString() });
  const [{ size, firstMs, lastMs }] = await select(
    database,
    z.object({ size: z.int(), firstMs: z.number().nullable(), lastMs: z.number().nullable() }),
    `SELECT *,
       (SELECT ${EPOCH_MS} FROM run_facts runs WHERE ${whereSql(selection)} AND started_at >= first ORDER BY started_at LIMIT 1) AS "firstMs",
       (SELECT ${EPOCH_MS} FROM run_facts runs WHERE ${whereSql(selection)} AND started_at < last + interval '1 hour' ORDER BY started_at DESC LIMIT 1) AS "lastMs"
     FROM (SELECT coalesce(sum(pass + fail + errors + aborted), 0)::int AS size, min(started_at) AS first, max(started_at) AS last
           FROM tallies runs WHERE ${hours}) rough`,
  );
  const spanMinutes = ((lastMs ?? 0) - (firstMs ?? 0)) / MS_PER_MINUTE;
  const suits = (minutes: number): boolean =>
    spanMinutes / minutes < MAX_BUCKETS && (size <= FEW_RUNS || minutes >= 60);
  const bucketMinutes = BUCKET_MINUTES.find(suits) ?? Math.ceil(spanMinutes / MAX_BUCKETS);
  const bucketMs = bucketMinutes * MS_PER_MINUTE;
  // Periods count from the station's own midnight, so that a day is a day of the plant.
  const originMs = new Date(firstMs ?? 0).setHours(0, 0, 0, 0);
  const bucketSql = `(${originMs}) + ${bucketMs} * floor((${EPOCH_MS} - (${originMs})) / ${bucketMs})`;
  const source = sourceOf(selection, size);
  const [groups, lots] = await Promise.all([
    select(
      database,
      groupSchema,
      `SELECT ${bucketSql} AS "startMs", recipe_id AS "recipeId", station, socket, fixture_name AS fixture, fixture_id AS "surveyId", operator, ${SUMS}
       FROM ${source} GROUP BY 1, 2, 3, 4, 5, 6, 7 ORDER BY 1`,
    ),
    select(
      database,
      lotSchema,
      `SELECT lot, ${SUMS} FROM ${source} WHERE lot IS NOT NULL GROUP BY lot ORDER BY sum(units - passed_first) DESC, lot LIMIT ${mostLots}`,
    ),
  ]);
  return { size, bucketMinutes, bucketSql, groups, lots };
}
