import type { Actor } from '../access/roles';
import { scaleReading } from '../calibration/calibration';
import type { Survey } from '../calibration/fixtures/fixture';
import { fitAnglesOf, FLAT, SIDE } from '../calibration/fixtures/pose-sets';
import { surveyFixture, type SurveyReading } from '../calibration/fixtures/survey';
import { CUBIC_ELLIPSOID } from '../calibration/models';
import { phrase, type Phrase } from '../language/phrase';
import { spoken, SpokenError } from '../language/spoken';
import { scalingOf, type AnyRecipe, type Recipe } from '../recipes/recipe';
import { saveFixture } from '../records/fixtures/save';
import type { Watcher } from './capture/capture';
import { freePose, planPoses, type PlannedPose } from './capture/pose-plan';
import { Posing, startWatching } from './capture/pose-sequence';
import { persist } from './run/journal';
import type { Dialogue } from './socket/dialogue';
import { withDrivers } from './socket/drivers';
import type { SocketParts } from './socket/parts';
import type { Result } from './socket/view';

const FREE_POSES = 24;
const SEATINGS = 5;

const FACES: PlannedPose[] = [
  { label: 'flat', role: 'fit', nominal: FLAT },
  { label: 'side', role: 'fit', nominal: SIDE },
];

/** A survey takes a sensor with three axes, and a fixture with more than one pose. */
export const canSurvey = ({ poses, fit }: Recipe): boolean =>
  poses.kind === 'fixture' && fitAnglesOf(poses).length > 1 && fit.model !== 'planar6';

interface SurveyPlan {
  name: string;
  recipe: Recipe;
  poses: Extract<Recipe['poses'], { kind: 'fixture' }>;
  faces: boolean;
  facesDeg?: number;
}

export function planSurvey(name: string | null, recipe: AnyRecipe, faces: boolean, facesDeg?: number): SurveyPlan {
  if (!name) throw new SpokenError('bad-input', phrase('survey.socketNoFixture'));
  if (recipe.kind !== 'accelerometer' || recipe.poses.kind !== 'fixture' || !canSurvey(recipe))
    throw new SpokenError('bad-input', phrase('survey.recipeNoFixture', { name: recipe.name }));
  return { name, recipe, poses: recipe.poses, faces, facesDeg };
}

/** Measures the fixture with any good unit, which is only read, and saves that as its next version. */
export async function runSurvey(
  parts: SocketParts,
  plan: SurveyPlan,
  { actor, simulated }: { actor: Actor; simulated: boolean },
  dialogue: Dialogue,
): Promise<Result> {
  const { name, recipe } = plan;
  const { positioner, database } = parts;
  parts.insertUnit?.('SURVEY-PROBE', recipe);
  const measured = await withDrivers(parts, recipe, ({ sensor }) =>
    guide({ recipe, dialogue, sensor, positioner }, plan),
  );
  const { version } = await persist(dialogue, () => saveFixture(database, actor, { name, simulated, ...measured }));
  const message = phrase('survey.surveySavedRuns', { n: version, name });
  return { kind: 'survey', saved: true, ...spoken('message', message) };
}

async function guide(
  given: Watcher,
  { recipe, poses, faces, facesDeg }: SurveyPlan,
): Promise<{ survey: Survey; readings: SurveyReading[] }> {
  const { sensor, dialogue } = given;
  dialogue.working('run.checkingUnit');
  await sensor.identify();
  const watcher = await startWatching(given);

  const readings: SurveyReading[] = [];
  const round = async (title: Phrase, plan: PlannedPose[], byHand: boolean): Promise<void> => {
    dialogue.update(spoken('round', title));
    const posing = new Posing(watcher, plan);
    await posing.complete(byHand ? CUBIC_ELLIPSOID : undefined);
    for (const [label, { mean }] of posing.stills) {
      readings.push({ label: byHand ? 'free' : label, u: scaleReading(scalingOf(recipe), mean) });
    }
  };
  await round(
    phrase('survey.partPosesHand'),
    Array.from({ length: FREE_POSES }, (_, i) => freePose(i + 1)),
    true,
  );
  for (let seating = 1; seating <= SEATINGS; seating++) {
    await round(
      phrase('survey.partSeating', { n: seating, m: SEATINGS }),
      [...planPoses(recipe), ...(faces ? FACES : [])],
      false,
    );
  }
  dialogue.working('survey.workingOutAngles');
  const survey = surveyFixture(readings, {
    poseSet: poses.set,
    angles: poses.angles,
    checks: poses.checks,
    facesDeg,
    surveyedAt: dialogue.clock.date(),
  });
  return { survey, readings };
}
