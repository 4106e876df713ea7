import { z } from 'zod';
import { pilotUnits, likeVersionSql, MEASURED_ALIKE, MOST_PILOT_RUNS } from '../quality/limits/runs';
import { canBeLearned, isOnFixture } from '../recipes/predict';
import type { Database } from '../records/database';
import { findFixture, poseSetKey } from '../records/fixtures/find';
import { select } from '../records/query';
import type { StoredRecipe } from '../records/recipes/find';
import { canSurvey } from '../station/survey';

const troubleSchema = z.object({
  outcome: z.enum(['fail', 'error']),
  cause: z.string(),
  units: z.int(),
  /** Of the latest such unit. */
  runId: z.string(),
  message: z.string().nullable(),
});

/** How far a recipe's pilot has come. */
export interface PilotLot {
  units: number;
  passed: number;
  simulated: boolean;
  /** Why units did not pass, the commonest cause first. */
  troubles: z.infer<typeof troubleSchema>[];
  /** Where the latest ran. Null if that has no angles that a survey could measure. */
  fixture: {
    name: string;
    learnable: boolean;
    /** The survey that is in use, with the count of the pilot's units that ran on it. */
    survey: { version: number; learned: boolean; units: number } | null;
  } | null;
}

const troublesOf = (database: Database, stored: StoredRecipe, simulated: boolean): Promise<PilotLot['troubles']> =>
  select(
    database,
    troubleSchema,
    `WITH recent AS (
       SELECT id, serial, outcome, cause, message, started_at FROM runs
       WHERE simulated = ${simulated} AND NOT golden AND outcome IN ('pass', 'fail', 'error') AND ${likeVersionSql(stored, MEASURED_ALIKE)}
       ORDER BY started_at DESC LIMIT ${MOST_PILOT_RUNS}),
     latest AS (SELECT DISTINCT ON (serial) * FROM recent ORDER BY serial, started_at DESC)
     SELECT outcome, cause, count(*)::int AS units, (array_agg(id ORDER BY started_at DESC))[1] AS "runId",
       (array_agg(message ORDER BY started_at DESC))[1] AS message
     FROM latest WHERE outcome <> 'pass' AND cause IS NOT NULL GROUP BY outcome, cause ORDER BY units DESC, cause`,
  );

export async function pilotLotOf(database: Database, stored: StoredRecipe, simulated: boolean): Promise<PilotLot> {
  const recipe = stored.definition;
  const units = await pilotUnits(database, stored, simulated);
  const lot = {
    units: units.length,
    passed: units.filter(({ outcome }) => outcome === 'pass').length,
    simulated,
    troubles: await troublesOf(database, stored, simulated),
  };
  const name = units[0]?.fixture;
  if (!name || !isOnFixture(recipe) || !canSurvey(recipe)) return { ...lot, fixture: null };
  const poseSet = poseSetKey(recipe.poses.set, recipe.poses.angles);
  const found = await findFixture(database, { name, simulated, poseSet });
  const survey = found && {
    version: found.version,
    learned: Boolean(found.survey.learned),
    units: units.filter(({ fixtureId }) => fixtureId === found.id).length,
  };
  return { ...lot, fixture: { name, learnable: canBeLearned(recipe), survey } };
}
