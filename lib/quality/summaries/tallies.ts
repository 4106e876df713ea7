import { z } from 'zod';
import { sum } from '../../calibration/maths/statistics';
import type { Database } from '../../records/database';
import type { Selection } from '../../records/filter';
import { select } from '../../records/query';
import { whereSql } from '../../records/runs/sql';
import { EPOCH_MS } from './facts';
import { periodsOver, type Periods } from './periods';
import { factsAsTallies, TALLY_COLUMNS } from './summarise';

const HOUR_MS = 3_600_000;
/** Up to this many runs are counted one by one, and so in periods of any length. */
export const FEW_RUNS = 20_000;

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

export interface Tallies extends Periods {
  /** About how many runs there are. */
  size: number;
  /** The start of a run's period, as SQL. */
  bucketSql: string;
  groups: Tallied[];
  /** Those with the most units lost. */
  lots: z.infer<typeof lotSchema>[];
}

/** Whole hours come from their tallies. An hour that the selection's ends or a period's edge cuts in two comes from its runs. */
function byHoursSql(selection: Selection, edgesMs: number[]): string {
  const ends = [selection.from, selection.to].flatMap((at) => (at ? Date.parse(at) : []));
  const cutMs = new Set([...ends, ...edgesMs].flatMap((ms) => (ms % HOUR_MS ? ms - (ms % HOUR_MS) : [])));
  const cut = [...cutMs].map((ms) => ({ from: new Date(ms).toISOString(), to: new Date(ms + HOUR_MS).toISOString() }));
  const where = whereSql(selection);
  return [
    `SELECT ${TALLY_COLUMNS} FROM tallies runs WHERE ${where} AND started_at <> ALL ('{${cut.map(({ from }) => from).join()}}')`,
    ...cut.map((hour) => factsAsTallies(`${where} AND ${whereSql(hour)}`)),
  ].join(' UNION ALL ');
}

/** A selection's counts by period and by every factor. */
export async function talliesOf(
  database: Database,
  selection: Selection,
  mostLots: number,
  timeZone: string = 'UTC',
  fewRuns: number = FEW_RUNS,
): Promise<Tallies> {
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
  const isFew = size <= fewRuns;
  const { bucketMinutes, edgesMs } = periodsOver(firstMs ?? 0, lastMs ?? 0, timeZone, isFew ? 1 : 60);
  const starts = `('{${edgesMs.slice(0, -1).join()}}'::float8[])`;
  // A run that is summarised in this very moment may be earlier than the first period.
  const bucketSql = `${starts}[greatest(1, width_bucket(${EPOCH_MS}, ${starts}))]`;
  const source = `(${isFew ? factsAsTallies(whereSql(selection)) : byHoursSql(selection, edgesMs)}) counted (${TALLY_COLUMNS})`;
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
      // A filter takes every spelling of a lot's name, so they are counted together.
      `SELECT min(lot) AS lot, ${SUMS} FROM ${source} WHERE lot IS NOT NULL GROUP BY name_key(lot) ORDER BY sum(units - passed_first) DESC, 1 LIMIT ${mostLots}`,
    ),
  ]);
  return { size, bucketMinutes, edgesMs, bucketSql, groups, lots };
}
