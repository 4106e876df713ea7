import type { Sensor } from '@/hardware/sensors/sensor';
import { scaleReading } from '../calibration/calibration';
import type { Survey } from '../calibration/fixtures/fixture';
import { joinFaces } from '../calibration/fixtures/learn';
import { fitAnglesOf, FLAT, SIDE } from '../calibration/fixtures/pose-sets';
import { surveyFixture, type SurveyReading } from '../calibration/fixtures/survey';
import { CUBIC_ELLIPSOID } from '../calibration/models';
import { phrase, type Phrase } from '../core/phrase';
import { spoken, SpokenError } from '../core/spoken';
import { scalingOf, type AnyRecipe, type Recipe } from '../recipes/recipe';
import type { Database } from '../records/database';
import { findFixture, poseSetKey } from '../records/fixtures/find';
import { saveFixture } from '../records/fixtures/save';
import type { Actor } from '../roles/roles';
import type { Watcher } from './capture/capture';
import { freePose, planPoses, type PlannedPose } from './capture/pose-plan';
import { Posing, startWatching } from './capture/pose-sequence';
import { persist } from './run/persist';
import type { Dialogue } from './socket/dialogue';
import { withDrivers } from './socket/drivers';
import type { SocketParts } from './socket/parts';
import type { Result } from './socket/view';

const FREE_POSES = 24;
const SEATINGS = 5;
const ALIGNING_SEATINGS = 3;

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
  /** A fixture whose angles are known already, so that only its faces are measured. */
  known?: Survey;
}

export function planSurvey(name: string | null, recipe: AnyRecipe, faces: boolean, facesDeg?: number): SurveyPlan {
  if (!name) throw new SpokenError('bad-input', phrase('survey.socketNoFixture'));
  if (recipe.kind !== 'accelerometer' || recipe.poses.kind !== 'fixture' || !canSurvey(recipe))
    throw new SpokenError('bad-input', phrase('survey.recipeNoFixture', { name: recipe.name }));
  return { name, recipe, poses: recipe.poses, faces, facesDeg };
}

/** The same, for a fixture that was learned from units, and lacks only its alignment to the housing. */
export async function planAlignment(database: Database, plan: SurveyPlan, simulated: boolean): Promise<SurveyPlan> {
  const { name, poses } = plan;
  const found = await findFixture(database, { name, simulated, poseSet: poseSetKey(poses.set, poses.angles) });
  if (!found) throw new SpokenError('conflict', phrase('survey.nothingToAlign', { name }));
  return { ...plan, faces: true, known: found.survey };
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
  given: Watcher & { sensor: Sensor },
  { recipe, poses, faces, facesDeg, known }: SurveyPlan,
): Promise<{ survey: Survey; readings: SurveyReading[] }> {
  const { sensor, dialogue } = given;
  dialogue.working('run.checkingUnit');
  await sensor.identify();
  const watcher = await startWatching(given);

  const rounds: SurveyReading[][] = [];
  const round = async (title: Phrase, plan: PlannedPose[], byHand: boolean): Promise<void> => {
    dialogue.update(spoken('round', title));
    const posing = new Posing(watcher, plan);
    await posing.complete(byHand ? CUBIC_ELLIPSOID : undefined);
    rounds.push(
      [...posing.stills].map(([label, { mean }]) => ({
        label: byHand ? 'free' : label,
        u: scaleReading(scalingOf(recipe), mean),
      })),
    );
  };
  const byHand = Array.from({ length: FREE_POSES }, (_, i) => freePose(i + 1));
  if (!known) await round(phrase('survey.partPosesHand'), byHand, true);
  const count = known ? ALIGNING_SEATINGS : SEATINGS;
  for (let seating = 1; seating <= count; seating++) {
    const title = phrase(known ? 'survey.seatingOf' : 'survey.partSeating', { n: seating, m: count });
    await round(title, [...planPoses(recipe), ...(faces ? FACES : [])], false);
  }
  dialogue.working('survey.workingOutAngles');
  const readings = rounds.flat();
  if (known) {
    const seated = rounds.map((one) => ({ serial: 'probe', readings: one }));
    return { survey: joinFaces(known, seated, { facesDeg, surveyedAt: dialogue.clock.date() }), readings };
  }
  const survey = surveyFixture(readings, {
    poseSet: poses.set,
    angles: poses.angles,
    checks: poses.checks,
    facesDeg,
    surveyedAt: dialogue.clock.date(),
  });
  return { survey, readings };
}
