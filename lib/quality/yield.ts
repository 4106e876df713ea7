import { z } from 'zod';
import type { Database } from '../records/database';
import type { Selection } from '../records/filter';
import { select } from '../records/query';
import { whereSql } from '../records/runs/sql';
import { COUNTED } from './counted';
import { grouped } from './summaries/facts';
import { addCounts, type Counts, type Tallies } from './summaries/tallies';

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

export const MOST_LISTED = 50;
export const FACTORS = ['lot', 'station', 'socket', 'fixture', 'operator', 'recipe'] as const;
export type Factor = (typeof FACTORS)[number];

const shareSchema = z.object({
  value: z.string(),
  /** What to add to the filter for its runs. */
  filter: z.record(z.string(), z.string()),
  runs: z.int(),
  units: z.int(),
  passedFirst: z.int(),
  /** Errors and aborts. */
  other: z.int(),
});
type Share = z.infer<typeof shareSchema>;

/** For each factor, its values with the lowest first-pass yield. */
export const breakdownSchema = z.record(z.enum(FACTORS), z.array(shareSchema));
export type Breakdown = z.infer<typeof breakdownSchema>;

export type RecipeNames = Map<number, { name: string; version: number }>;

export async function recipeNames({ prisma }: Database): Promise<RecipeNames> {
  const rows = await prisma.recipe.findMany({ select: { id: true, name: true, version: true } });
  return new Map(rows.map((row) => [row.id, row]));
}

export const runsIn = ({ pass, fail, errors, aborted }: Counts): number => pass + fail + errors + aborted;

export async function yieldOf(database: Database, selection: Selection, { groups }: Tallies): Promise<Yield> {
  const sql = `SELECT count(*)::int AS open FROM runs WHERE ${whereSql({ ...selection, ...COUNTED.open })}`;
  const [{ open }] = await select(database, z.object({ open: z.int() }), sql);
  const counts = addCounts(groups);
  const { units, passedFirst, passedFinally, errors, aborted } = counts;
  return { runs: runsIn(counts) + open, units, passedFirst, passedFinally, errors, aborted, open };
}

export function breakdownOf({ groups, lots }: Tallies, recipes: RecipeNames): Breakdown {
  const sharesBy = <Row extends Counts>(rows: Row[], filterOf: (row: Row) => Record<string, string | null>): Share[] =>
    grouped(rows, (row) => JSON.stringify(filterOf(row)))
      .flatMap((group) => {
        const filter = filterOf(group[0]);
        if (Object.values(filter).includes(null)) return [];
        const counts = addCounts(group);
        const value = Object.values(filter).join(filter.recipeVersion ? ' v' : ' / ');
        const { units, passedFirst, errors, aborted } = counts;
        return {
          value,
          filter: filter as Share['filter'],
          runs: runsIn(counts),
          units,
          passedFirst,
          other: errors + aborted,
        };
      })
      .sort((a, b) => (a.units ? a.passedFirst / a.units : 1) - (b.units ? b.passedFirst / b.units : 1))
      .slice(0, MOST_LISTED);
  return {
    lot: sharesBy(lots, ({ lot }) => ({ lot })),
    station: sharesBy(groups, ({ station }) => ({ station })),
    socket: sharesBy(groups, ({ station, socket }) => ({ station, socket })),
    fixture: sharesBy(groups, ({ fixture }) => ({ fixture })),
    operator: sharesBy(groups, ({ operator }) => ({ operator })),
    recipe: sharesBy(groups, ({ recipeId }) => ({
      recipe: recipes.get(recipeId)?.name ?? null,
      recipeVersion: `${recipes.get(recipeId)?.version}`,
    })),
  };
}

/** Commonest first. A run counts once, under the first limit that it missed. */
export function causesOf(database: Database, selection: Selection): Promise<z.infer<typeof causeSchema>[]> {
  return select(
    database,
    causeSchema,
    `
    SELECT outcome, coalesce(cause, 'unknown') AS cause, count(*)::int AS count
    FROM run_facts runs WHERE outcome IN ('fail', 'error') AND ${whereSql(selection)}
    GROUP BY 1, 2 ORDER BY count DESC, cause`,
  );
}
