import { z } from 'zod';
import type { Database } from '../records/database';
import type { RunFilter } from '../records/filter';
import { select } from '../records/query';
import { residualSchema } from '../records/run';
import { literal, whereSql } from '../records/runs/sql';
import { BASELINE_UNITS, driftSchema, poseDrift, RECENT_UNITS } from './pose-drift';

const MAX_FIXTURES = 20;

const useSchema = z.object({ fixture: z.string(), simulated: z.boolean(), recipe: z.string() });
const runSchema = z.object({ id: z.string(), residuals: z.array(residualSchema) });

export const fixtureHealthSchema = useSchema.extend({
  /** The survey that its latest run used. */
  version: z.int().nullable(),
  /** It has been surveyed again since that run. */
  resurveyed: z.boolean(),
  /** Null until the fixture has seen enough units since that survey. */
  drift: driftSchema.nullable(),
});
export type FixtureHealth = z.infer<typeof fixtureHealthSchema>;

/** A fixture is judged on all its own runs up to the filter's end, whatever their lot or operator. */
async function healthOf(
  database: Database,
  use: z.infer<typeof useSchema>,
  to: string | undefined,
  surveyId: number | null,
): Promise<FixtureHealth> {
  const { fixture, simulated, recipe } = use;
  const own = `${whereSql({ fixture, recipe, to, source: simulated ? 'simulated' : 'real' })}
    AND fixture_id ${surveyId === null ? 'IS NULL' : `= ${surveyId}`} AND outcome IN ('pass', 'fail') AND fit IS NOT NULL`;
  const runs = (order: string, count: number): Promise<z.infer<typeof runSchema>[]> =>
    select(
      database,
      runSchema,
      `SELECT id, residuals FROM runs WHERE ${own} ORDER BY fixture_id ${order}, started_at ${order} LIMIT ${count}`,
    );
  const [earliest, recent] = await Promise.all([runs('ASC', BASELINE_UNITS), runs('DESC', RECENT_UNITS)]);
  const baseline = earliest.filter(({ id }) => !recent.some((run) => run.id === id));
  const surveys = await select(
    database,
    z.object({ id: z.int(), version: z.int() }),
    `
    SELECT id, version FROM fixtures WHERE name = ${literal(fixture)} AND simulated = ${simulated}
      AND split_part(pose_set, ' ', 1) IN (SELECT definition #>> '{poses,set}' FROM recipes WHERE name = ${literal(recipe)})`,
  );
  return {
    ...use,
    version: surveys.find(({ id }) => id === surveyId)?.version ?? null,
    resurveyed: surveys.some(({ id }) => id > (surveyId ?? 0)),
    drift: poseDrift(
      baseline.map(({ residuals }) => residuals),
      recent.map(({ residuals }) => residuals),
    ),
  };
}

/** Each fixture that the filter's runs were made on, most recently used first. */
export async function fixtureHealth(database: Database, filter: RunFilter): Promise<FixtureHealth[]> {
  const uses = await select(
    database,
    useSchema.extend({ surveyId: z.int().nullable() }),
    `
    SELECT fixture_name AS fixture, runs.simulated, recipes.name AS recipe, max(fixture_id) AS "surveyId"
    FROM runs JOIN recipes ON recipes.id = recipe_id
    WHERE fixture_name IS NOT NULL AND ${whereSql(filter)}
      AND recipe_id IN (SELECT id FROM recipes WHERE definition #>> '{poses,kind}' = 'fixture')
    GROUP BY 1, 2, 3 ORDER BY max(started_at) DESC LIMIT ${MAX_FIXTURES}`,
  );
  return Promise.all(uses.map(({ surveyId, ...use }) => healthOf(database, use, filter.to, surveyId)));
}
