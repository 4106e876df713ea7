import { scaleReading } from '../calibration/calibration';
import type { Survey } from '../calibration/fixture';
import { CUBIC_ELLIPSOID } from '../calibration/models';
import { FLAT, SIDE } from '../calibration/poses';
import { surveyFixture, type SurveyReading } from '../calibration/survey';
import { say } from '../language/say';
import { scalingOf, type Recipe } from '../recipes/recipe';
import type { Watcher } from './capture';
import { freePose, planPoses, type PlannedPose } from './plan';
import { Posing, startWatching } from './posing';

const FREE_POSES = 24;
const SEATINGS = 5;

const FACES: PlannedPose[] = [
  { label: 'flat', role: 'fit', nominal: FLAT },
  { label: 'side', role: 'fit', nominal: SIDE },
];

/** A survey takes a sensor with three axes, and a fixture with more than one pose. */
export const canSurvey = ({ poses, fit }: Recipe): boolean =>
  poses.kind === 'fixture' && poses.set !== 'flat' && fit.model !== 'planar6';

/** Guides the operator through a survey with any good unit, which is only read. */
export async function guideSurvey(
  given: Watcher & { recipe: Recipe },
  poses: Extract<Recipe['poses'], { kind: 'fixture' }>,
  faces: boolean,
): Promise<{ survey: Survey; readings: SurveyReading[] }> {
  const { recipe, sensor, dialogue } = given;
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
    surveyedAt: dialogue.clock.date(),
  });
  return { survey, readings };
}
