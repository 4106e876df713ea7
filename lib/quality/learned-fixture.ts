import { z } from 'zod';
import type { Actor } from '../access/roles';
import { scaleReading } from '../calibration/calibration';
import { knownPose, surveySchema } from '../calibration/fixtures/fixture';
import { learnFixture, LEARNING_UNITS, type SeatedUnit } from '../calibration/fixtures/learn';
import { gravityAt } from '../calibration/fixtures/pose-sets';
import { best } from '../calibration/maths/statistics';
import { angleDeg, vec3Schema } from '../calibration/maths/vector';
import { PlumblineError } from '../errors';
import { nameSchema } from '../names';
import { isOnFixture, predictedWorst } from '../recipes/predict';
import { lotCorrectionOf, scalingOf, type Recipe } from '../recipes/recipe';
import type { Database } from '../records/database';
import { findFixture, poseSetKey } from '../records/fixtures/find';
import { select } from '../records/query';
import { findRecipe, type RecipeView, type StoredRecipe } from '../records/recipes/find';
import { currentCaptures } from '../records/run';
import { literal } from '../records/runs/sql';
import { likeVersionSql } from './limits/runs';

const RECENT_RUNS = 5000;

const worstSchema = z.object({ radialMg: z.number(), vectorMg: z.number() });

export const offerSchema = z.object({
  name: z.string(),
  simulated: z.boolean(),
  survey: surveySchema,
  /** The worst errors that an ordinary unit's record would state, with the fixture as it is known now and as it was learned. */
  before: worstSchema,
  after: worstSchema,
  /** The pose that is furthest from where runs now take it to be. */
  moved: z.object({ label: z.string(), degrees: z.number() }),
});
export type Offer = z.infer<typeof offerSchema>;

export const fixtureUseSchema = z.strictObject({ fixture: nameSchema, recipe: nameSchema, simulated: z.boolean() });
export type FixtureUse = z.infer<typeof fixtureUseSchema>;

const COUNTED = `NOT golden AND outcome IN ('pass', 'fail') AND fit IS NOT NULL`;

/** The fixtures that have lately seen enough units to be learned. */
export const learnableUses = (database: Database, reader: Actor): Promise<FixtureUse[]> =>
  select(
    database,
    fixtureUseSchema,
    `SELECT fixture_name AS fixture, recipes.name AS recipe, recent.simulated
     FROM (SELECT fixture_name, recipe_id, simulated, serial, started_at FROM runs
           WHERE fixture_name IS NOT NULL AND ${COUNTED} AND (simulated OR ${!reader.simulated})
           ORDER BY started_at DESC LIMIT ${RECENT_RUNS}) recent JOIN recipes ON recipes.id = recipe_id
     WHERE definition #>> '{poses,kind}' = 'fixture'
     GROUP BY 1, 2, 3 HAVING count(DISTINCT serial) >= ${LEARNING_UNITS} ORDER BY max(started_at) DESC LIMIT 20`,
  );

/** The latest units, oldest first. Those that failed count too: a fixture that has moved fails sound ones. */
async function latestUnits(
  database: Database,
  stored: StoredRecipe,
  recipe: Recipe,
  use: FixtureUse,
): Promise<SeatedUnit[]> {
  const runs = await select(
    database,
    z.object({ id: z.string(), serial: z.string(), lot: z.string().nullable() }),
    `SELECT id, serial, lot FROM runs WHERE fixture_name = ${literal(use.fixture)} AND simulated = ${use.simulated} AND ${COUNTED}
       AND ${likeVersionSql(stored, ['sensor', 'mounting', 'poses.set', 'poses.checks'])}
     ORDER BY started_at DESC LIMIT ${4 * LEARNING_UNITS}`,
  );
  const latest = runs
    .filter((run) => runs.find(({ serial }) => serial === run.serial) === run)
    .slice(0, LEARNING_UNITS);
  const captures = await database.prisma.capture.findMany({
    where: { runId: { in: latest.map(({ id }) => id) }, stage: 0, role: { not: 'sweep' } },
    select: { runId: true, stage: true, label: true, mean: true },
    orderBy: { sequence: 'asc' },
  });
  return latest.toReversed().map(({ id, serial, lot }) => ({
    serial,
    lot,
    knownCubicMg: lotCorrectionOf(recipe, lot)?.cubicMg,
    readings: currentCaptures(captures.filter(({ runId }) => runId === id)).map(({ label, mean }) => ({
      label,
      u: scaleReading(scalingOf(recipe), vec3Schema.parse(mean)),
    })),
  }));
}

/** Learns a fixture from its latest units. Nothing is saved until an engineer accepts it. */
export async function offerFixture(database: Database, view: RecipeView, use: FixtureUse): Promise<Offer> {
  const { fixture: name, simulated } = use;
  const stored = await findRecipe(database, use.recipe, view);
  const recipe = stored.definition;
  if (!isOnFixture(recipe) || recipe.fit.model === 'planar6')
    throw new PlumblineError('undetermined', `${recipe.name} has no fixture that three axes could learn.`);
  const { set: poseSet, angles, checks } = recipe.poses;
  const units = await latestUnits(database, stored, recipe, use);
  if (units.length < LEARNING_UNITS)
    throw new PlumblineError(
      'undetermined',
      `It takes ${LEARNING_UNITS} units, and ${name} has seen ${units.length} with this sensor and these poses.`,
    );
  const { nonLinearityMg } = recipe.fit;
  const survey = learnFixture(units, { poseSet, angles, checks, nonLinearityMg, surveyedAt: new Date() });
  const now = (await findFixture(database, { name, simulated, poseSet: poseSetKey(poseSet, angles) }))?.survey ?? null;
  const moves = survey.poses.map(({ label, nominal, measured }) => ({
    label,
    degrees: angleDeg(gravityAt(measured), knownPose(gravityAt(nominal), now).gravity),
  }));
  const [before, after] = [now, survey].map((one) => predictedWorst(recipe, one));
  return { name, simulated, survey, before, after, moved: best(moves, ({ degrees }) => degrees) };
}
