import type { Positioner } from '@/hardware/instruments/positioner';
import { sensorScale } from '@/hardware/sensors/catalogue';
import type { Sensor } from '@/hardware/sensors/sensor';
import { judgeStillness, sampleFault, type Stillness } from '../calibration/stillness';
import { largest } from '../calibration/statistics';
import { centroid, length, normalise, type Vec3 } from '../calibration/vector';
import { PlumblineError } from '../errors';
import { say } from '../language/say';
import type { PosedRecipe } from '../recipes/recipe';
import type { Capture } from '../records/run';
import { figure } from '../records/titles';
import type { Dialogue } from './dialogue';
import { roughGravity } from './rough';
import type { Activity } from './view';

/** Enough for a quick look at whether the unit is in somebody's hand. */
const GLANCE_SAMPLES = 12;
/** Scatter of this many times the limit is handling, so nothing from before it is kept. */
const HANDLING = 2.5;
/** Left out after handling, while the jig stops ringing. */
const SETTLE_SECONDS = 0.1;
const SILENCE_MS = 700;
export const NOT_STILL_MS = 30_000;
const POSE_TIMEOUT_MS = 600_000;
const FAULTY_WINDOWS = 3;
/** How long one unit may keep a fixture in a pose that its neighbours have finished, beyond a capture's own time. */
const LAGGING_MS = 4000;

export type Still = Pick<Capture, 'samples' | 'fields' | 'mean' | 'noiseMg'>;

export interface Watcher {
  recipe: PosedRecipe;
  sensor: Sensor;
  dialogue: Dialogue;
  positioner?: Positioner | null;
  neighbours?(): Activity[];
  /** A rough offset, in g, that is taken off only to tell poses apart. */
  offset?: Vec3;
}

export interface Wanted {
  /** Why the unit, resting in this direction, is not in the pose; null if it is. */
  objection(gravity: Vec3): string | null;
  /** The unit must be lifted first, because it may still lie as it did for the capture that is being redone. */
  reseat: boolean;
  /** What shows that the fixture is at rest in this pose, if anything does. */
  witness(): 'neighbours' | 'positioner' | null;
}

const MOTION_WORDS = { scatter: 'its scatter is', drift: 'it drifts by', knock: 'it is knocked by' };

function notStill(what: string, worst: Stillness['worst'] | null): PlumblineError {
  if (!worst) return new PlumblineError('sensor', 'Samples are lost faster than they are read. Lower the sample rate.');
  const figures = `${MOTION_WORDS[worst.test]} ${figure(worst.valueMg)} mg, and the limit is ${figure(worst.limitMg)} mg`;
  return new PlumblineError('not-still', `${what}: ${figures}.`);
}

/** Waits for fresh samples. No data is told from no stillness, and quickly. */
export async function nextSamples({ recipe, sensor, dialogue }: Watcher): ReturnType<Sensor['read']> {
  const { pollMs, rateHz } = sensorScale(recipe.sensor);
  for (const deadline = dialogue.clock.now() + SILENCE_MS + 2000 / rateHz; ;) {
    const late = dialogue.clock.now() > deadline;
    await dialogue.pause(pollMs);
    const fresh = await sensor.read();
    if (fresh.samples.length > 0) return fresh;
    if (late) break;
  }
  await sensor.requireUndisturbed();
  throw new PlumblineError('sensor', 'The sensor answers, but has stopped giving samples.');
}

/** Watches until the unit lies still in the wanted pose, or the operator asks to redo an earlier one. */
export async function captureStill(watcher: Watcher, wanted: Wanted): Promise<Still | { redo: string }> {
  const { recipe, dialogue } = watcher;
  const { perG, rateHz } = sensorScale(recipe.sensor);
  const limits = recipe.capture.stillness;
  const count = Math.round(recipe.capture.seconds * rateHz);
  const needed = count + Math.round(SETTLE_SECONDS * rateHz);
  const startMs = dialogue.clock.now();
  let [window, glance, fields]: Vec3[][] = [[], [], []];
  let worst: Stillness['worst'] | null = null;
  let [inPoseSinceMs, laggingSinceMs, moved, faults] = [startMs, startMs, false, 0];

  for (;;) {
    const { samples: fresh, fields: freshFields = [], overrun } = await nextSamples(watcher);
    if (overrun) dialogue.update({ overruns: dialogue.activity.overruns + 1 });
    const answer = dialogue.takeAnswer();
    if (answer?.type === 'redo') return { redo: answer.label };

    glance = [...glance, ...fresh].slice(-GLANCE_SAMPLES);
    const scatterMg = glance.length > 2 ? largest(judgeStillness(glance, perG, limits).noiseMg) : 0;
    const handled = scatterMg > HANDLING * limits.scatterMg;
    moved ||= handled;
    window = handled || overrun ? [] : [...window, ...fresh].slice(-needed);
    fields = [...fields, ...freshFields].slice(-count);
    const samples = window.slice(-count);
    const judged = window.length === needed ? judgeStillness(samples, perG, limits) : null;
    worst = judged?.worst ?? (handled ? { test: 'scatter', valueMg: scatterMg, limitMg: limits.scatterMg } : worst);

    const gravity = roughGravity(recipe, judged?.still ? judged.mean : centroid(fresh), watcher.offset);
    const objection = moved || !wanted.reseat ? wanted.objection(gravity) : say('Lift the unit and seat it again.');
    if (judged?.still) {
      const fault = sampleFault(samples, sensorScale(recipe.sensor));
      if (!fault && !objection) return { samples, fields, mean: judged.mean, noiseMg: judged.noiseMg };
      faults = fault ? faults + 1 : 0;
      if (faults === FAULTY_WINDOWS) throw new PlumblineError('sensor', `${fault}.`);
      if (fault) window = [];
    }

    const now = dialogue.clock.now();
    if (objection) inPoseSinceMs = now;
    if (now - inPoseSinceMs > NOT_STILL_MS)
      throw notStill(`The unit was not still for ${NOT_STILL_MS / 1000} s`, worst);
    const witness = wanted.reseat && !moved ? null : wanted.witness();
    if (!witness || (witness === 'positioner' && !objection)) laggingSinceMs = now;
    if (now - laggingSinceMs > LAGGING_MS + 1000 * recipe.capture.seconds) {
      if (!objection) throw notStill('The unit was not still, though the others on its fixture were', worst);
      throw witness === 'positioner'
        ? new PlumblineError('positioner', `The unit does not follow the positioner. ${objection}`)
        : new PlumblineError('timeout', `The unit does not follow the others on its fixture. ${objection}`);
    }
    if (now - startMs > POSE_TIMEOUT_MS) {
      throw new PlumblineError(
        'timeout',
        `The unit did not reach the pose within ${POSE_TIMEOUT_MS / 60_000} minutes.`,
      );
    }
    dialogue.update({
      live: {
        kind: 'pose',
        gravity: length(gravity) > 0 ? normalise(gravity) : [0, 0, 1],
        motion: judged?.level ?? scatterMg / limits.scatterMg,
        progress: objection ? 0 : window.length / needed,
        inPose: !objection,
        // Lying where the last pose left it is no mistake.
        objection: judged?.still && (moved || wanted.reseat) ? objection : null,
      },
    });
  }
}
