import { z } from 'zod';
import { LEAST_PILOT_UNITS } from '../../recipes/proof';
import type { Database } from '../../records/database';
import { select } from '../../records/query';
import type { StoredRecipe } from '../../records/recipes/find';
import { measurementSchema } from '../../records/run';
import { literal } from '../../records/runs/sql';

export const judgedRunSchema = z.object({
  runId: z.string(),
  serial: z.string(),
  lot: z.string().nullable(),
  outcome: z.enum(['pass', 'fail']),
  measurements: z.array(measurementSchema),
  /** False if it failed before its fit, so that most was never measured. */
  whole: z.boolean(),
  fixture: z.string().nullable(),
  fixtureId: z.int().nullable(),
  statedRadialMg: z.number().nullable(),
  written: z.boolean(),
});
export type JudgedRun = z.infer<typeof judgedRunSchema>;

/** A condition on `runs`: by those versions of a recipe that agree with this one in these settings. */
export const likeVersionSql = ({ id }: StoredRecipe, paths: string[]): string =>
  `recipe_id IN (SELECT other.id FROM recipes other JOIN recipes own ON own.name = other.name WHERE own.id = ${id}
    ${paths
      .map((path) => literal(`{${path.replaceAll('.', ',')}}`))
      .map(
        (at) =>
          `AND nullif(other.definition #> ${at}, 'null') IS NOT DISTINCT FROM nullif(own.definition #> ${at}, 'null')`,
      )
      .join(' ')})`;

/** A recipe's latest runs that passed or failed, newest first. Golden checks are left out. */
export const judgedRuns = (
  database: Database,
  recipe: StoredRecipe,
  { simulated, alike, most }: { simulated: boolean; alike: string[]; most: number },
): Promise<JudgedRun[]> =>
  select(
    database,
    judgedRunSchema,
    `SELECT id AS "runId", serial, lot, outcome, measurements, fixture_name AS fixture, fixture_id AS "fixtureId",
       (fit IS NOT NULL OR curve IS NOT NULL OR trim IS NOT NULL) AS whole, memory IN ('written', 'locked') AS written,
       (fit #>> '{uncertainty,worstRadialMg}')::float8 AS "statedRadialMg"
     FROM runs WHERE simulated = ${simulated} AND NOT golden AND outcome IN ('pass', 'fail') AND ${likeVersionSql(recipe, alike)}
     ORDER BY started_at DESC, id DESC LIMIT ${most}`,
  );

export const MOST_PILOT_RUNS = 300;
export const MEASURED_ALIKE = [
  'sensor',
  'mounting',
  'poses.kind',
  'poses.set',
  'poses.checks',
  'fit.model',
  'thermal.setpointsC',
];

/** The latest run of each unit that was measured as this version would measure it. */
export async function pilotUnits(database: Database, recipe: StoredRecipe, simulated: boolean): Promise<JudgedRun[]> {
  const runs = await judgedRuns(database, recipe, { simulated, alike: MEASURED_ALIKE, most: MOST_PILOT_RUNS });
  return runs.filter((run) => runs.find(({ serial }) => serial === run.serial) === run);
}

/** Those, of units that are newest first, that ran on the latest survey; or all, while those are too few. */
export function sinceSurvey<Unit extends Pick<JudgedRun, 'fixtureId'>>(units: Unit[]): Unit[] {
  const since = units.filter(({ fixtureId }) => fixtureId === units[0].fixtureId);
  return since.length >= LEAST_PILOT_UNITS ? since : units;
}
