import { sensorScale } from '@/hardware/sensors/catalogue';
import type { Sensor } from '@/hardware/sensors/sensor';
import { scaleReading } from '../calibration/calibration';
import { judgeStillness, sampleFault, type Stillness } from '../calibration/stillness';
import { largest } from '../calibration/statistics';
import { centroid, length, normalise, type Vec3 } from '../calibration/vector';
import { PlumblineError } from '../errors';
import { say } from '../language/say';
import { scalingOf, type Recipe } from '../recipes/recipe';
import type { Capture } from '../records/run';
import { figure } from '../records/titles';
import type { Dialogue } from './dialogue';
import type { Activity } from './view';

const MAX_POLL_MS = 40;
/** Well inside the smallest FIFO. */
const SAMPLES_PER_POLL = 10;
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

export type Still = Pick<Capture, 'samples' | 'mean' | 'noiseMg'>;

export interface Watcher {
  recipe: Recipe;
  sensor: Sensor;
  dialogue: Dialogue;
  neighbours?(): Activity[];
}

export interface Wanted {
  /** Why the unit, resting in this direction, is not in the pose; null if it is. */
  objection(direction: Vec3): string | null;
  /** The unit must be lifted first, because it may still lie as it did for the capture that is being redone. */
  reseat: boolean;
  /** Whether another unit on the fixture shows that the fixture is at rest in this pose. */
  vouchedFor(): boolean;
}

export function directionOf(recipe: Recipe, reading: Vec3): Vec3 {
  const u = scaleReading(scalingOf(recipe), reading);
  return length(u) > 0 ? normalise(u) : [0, 0, 1];
}

const MOTION_WORDS = { scatter: 'its scatter is', drift: 'it drifts by', knock: 'it is knocked by' };

function notStill(what: string, worst: Stillness['worst'] | null): PlumblineError {
  if (!worst) return new PlumblineError('sensor', 'Samples are lost faster than they are read. Lower the sample rate.');
  const figures = `${MOTION_WORDS[worst.test]} ${figure(worst.valueMg)} mg, and the limit is ${figure(worst.limitMg)} mg`;
  return new PlumblineError('not-still', `${what}: ${figures}.`);
}

/** Waits for fresh samples. No data is told from no stillness, and quickly. */
async function nextSamples({ recipe, sensor, dialogue }: Watcher): ReturnType<Sensor['read']> {
  const pollMs = Math.min(MAX_POLL_MS, (1000 * SAMPLES_PER_POLL) / sensorScale(recipe.sensor).rateHz);
  for (let silentMs = 0; silentMs < SILENCE_MS; silentMs += pollMs) {
    await dialogue.pause(pollMs);
    const fresh = await sensor.read();
    if (fresh.samples.length > 0) return fresh;
  }
  await sensor.requireUndisturbed();
  throw new PlumblineError('sensor', 'The sensor answers, but has stopped giving samples.');
}

/** Watches until the unit lies still in the wanted pose, or the operator asks to redo an earlier one. */
export async function captureStill(watcher: Watcher, wanted: Wanted): Promise<Still | { redo: string }> {
  const { recipe, dialogue } = watcher;
  const { perG, fullScale, rateHz } = sensorScale(recipe.sensor);
  const limits = recipe.capture.stillness;
  const count = Math.round(recipe.capture.seconds * rateHz);
  const needed = count + Math.round(SETTLE_SECONDS * rateHz);
  const startMs = dialogue.clock.now();
  let [window, glance]: Vec3[][] = [[], []];
  let worst: Stillness['worst'] | null = null;
  let [inPoseSinceMs, laggingSinceMs, moved, faults] = [startMs, startMs, false, 0];

  for (;;) {
    const { samples: fresh, overrun } = await nextSamples(watcher);
    if (overrun) dialogue.update({ overruns: dialogue.activity.overruns + 1 });
    const answer = dialogue.takeAnswer();
    if (answer?.type === 'redo') return { redo: answer.label };

    glance = [...glance, ...fresh].slice(-GLANCE_SAMPLES);
    const scatterMg = glance.length > 2 ? largest(judgeStillness(glance, perG, limits).noiseMg) : 0;
    const handled = scatterMg > HANDLING * limits.scatterMg;
    moved ||= handled;
    window = handled || overrun ? [] : [...window, ...fresh].slice(-needed);
    const samples = window.slice(-count);
    const judged = window.length === needed ? judgeStillness(samples, perG, limits) : null;
    worst = judged?.worst ?? (handled ? { test: 'scatter', valueMg: scatterMg, limitMg: limits.scatterMg } : worst);

    const gravity = directionOf(recipe, judged?.still ? judged.mean : centroid(fresh));
    const objection = moved || !wanted.reseat ? wanted.objection(gravity) : say('Lift the unit and seat it again.');
    if (judged?.still) {
      const fault = sampleFault(samples, fullScale);
      if (!fault && !objection) return { samples, mean: judged.mean, noiseMg: judged.noiseMg };
      faults = fault ? faults + 1 : 0;
      if (faults === FAULTY_WINDOWS) throw new PlumblineError('sensor', `${fault}.`);
      if (fault) window = [];
    }

    const now = dialogue.clock.now();
    if (objection) inPoseSinceMs = now;
    if (now - inPoseSinceMs > NOT_STILL_MS)
      throw notStill(`The unit was not still for ${NOT_STILL_MS / 1000} s`, worst);
    if ((wanted.reseat && !moved) || !wanted.vouchedFor()) laggingSinceMs = now;
    if (now - laggingSinceMs > LAGGING_MS + 1000 * recipe.capture.seconds) {
      if (!objection) throw notStill('The unit was not still, though the others on its fixture were', worst);
      throw new PlumblineError('timeout', `The unit does not follow the others on its fixture. ${objection}`);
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
        gravity,
        motion: judged?.level ?? scatterMg / limits.scatterMg,
        progress: objection ? 0 : window.length / needed,
        inPose: !objection,
        // Lying where the last pose left it is no mistake.
        objection: judged?.still && (moved || wanted.reseat) ? objection : null,
      },
    });
  }
}
