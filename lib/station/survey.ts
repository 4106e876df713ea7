import type { Actor } from '../access/roles';
import { scaleReading } from '../calibration/calibration';
import type { Survey } from '../calibration/fixtures/fixture';
import { CUBIC_ELLIPSOID } from '../calibration/models';
import { FLAT, SIDE } from '../calibration/fixtures/pose-sets';
import { surveyFixture, type SurveyReading } from '../calibration/fixtures/survey';
import { PlumblineError } from '../errors';
import { say } from '../language/say';
import { scalingOf, type AnyRecipe, type Recipe } from '../recipes/recipe';
import { saveFixture } from '../records/fixtures/save';
import type { Watcher } from './capture/capture';
import type { Dialogue } from './socket/dialogue';
import { persist } from './run/journal';
import { freePose, planPoses, type PlannedPose } from './capture/pose-plan';
import { Posing, startWatching } from './capture/pose-sequence';
import type { SocketParts } from './socket/socket';
import type { Result } from './socket/view';
import { withDrivers } from './socket/wiring';

const FREE_POSES = 24;
const SEATINGS = 5;

const FACES: PlannedPose[] = [
  { label: 'flat', role: 'fit', nominal: FLAT },
  { label: 'side', role: 'fit', nominal: SIDE },
];

/** A survey takes a sensor with three axes, and a fixture with more than one pose. */
export const canSurvey = ({ poses, fit }: Recipe): boolean =>
  poses.kind === 'fixture' && poses.set !== 'flat' && fit.model !== 'planar6';

interface SurveyPlan {
  name: string;
  recipe: Recipe;
  poses: Extract<Recipe['poses'], { kind: 'fixture' }>;
  faces: boolean;
  facesDeg?: number;
}

export function planSurvey(name: string | null, recipe: AnyRecipe, faces: boolean, facesDeg?: number): SurveyPlan {
  if (!name) throw new PlumblineError('bad-input', 'This socket has no fixture. Name one in the rig file.');
  if (recipe.kind !== 'accelerometer' || recipe.poses.kind !== 'fixture' || !canSurvey(recipe))
    throw new PlumblineError('bad-input', `The recipe ${recipe.name} has no fixture that its sensor can survey.`);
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
  const message = say('Survey {n} of {name} is saved. Runs use it from now on.', { n: version, name });
  return { kind: 'survey', saved: true, message };
}

async function guide(
  given: Watcher,
  { recipe, poses, faces, facesDeg }: SurveyPlan,
): Promise<{ survey: Survey; readings: SurveyReading[] }> {
  const { sensor, dialogue } = given;
  dialogue.working('Checking the unit');
  await sensor.identify();
  const watcher = await startWatching(given);

  const readings: SurveyReading[] = [];
  const round = async (title: string, plan: PlannedPose[], byHand: boolean): Promise<void> => {
    dialogue.update({ round: title });
    const posing = new Posing(watcher, plan);
    await posing.complete(byHand ? CUBIC_ELLIPSOID : undefined);
    for (const [label, { mean }] of posing.stills) {
      readings.push({ label: byHand ? 'free' : label, u: scaleReading(scalingOf(recipe), mean) });
    }
  };
  await round(
    say('Part 1 of 2: poses by hand, off the fixture'),
    Array.from({ length: FREE_POSES }, (_, i) => freePose(i + 1)),
    true,
  );
  for (let seating = 1; seating <= SEATINGS; seating++) {
    await round(
      say('Part 2 of 2: seating {n} of {m}', { n: seating, m: SEATINGS }),
      [...planPoses(recipe), ...(faces ? FACES : [])],
      false,
    );
  }
  dialogue.working('Working out the angles');
  const survey = surveyFixture(readings, {
    poseSet: poses.set,
    checks: poses.checks,
    facesDeg,
    surveyedAt: dialogue.clock.date(),
  });
  return { survey, readings };
}
