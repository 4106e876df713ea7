import type { Positioner } from '@/hardware/instruments/positioner';
import { sensorScale } from '@/hardware/sensors/catalogue';
import type { Sensor } from '@/hardware/sensors/sensor';
import { Averager, type Average } from '../../calibration/capture/averaging';
import { judgeStillness, type Stillness } from '../../calibration/capture/stillness';
import { largest } from '../../calibration/maths/statistics';
import { length, normalise, type Vec3 } from '../../calibration/maths/vector';
import { phrase, rough, type Phrase } from '../../core/phrase';
import { SpokenError } from '../../core/spoken';
import { inEnglish } from '../../core/voice';
import type { PosedRecipe } from '../../recipes/recipe';
import type { Capture } from '../../records/run';
import type { Dialogue } from '../socket/dialogue';
import type { Activity } from '../socket/view';
import { roughGravity } from './nominal-gravity';
import { patienceFrom, type Witness } from './patience';
import { sampleFault } from './sample-fault';
import { Sampler } from './sampler';

/** Enough for a quick look at whether the unit is in somebody's hand. */
const GLANCE_SAMPLES = 12;
/** Scatter of this many times the limit is handling, so nothing from before it is kept. */
const HANDLING = 2.5;
const FAULTY_WINDOWS = 3;
/** A capture that takes this many times its usual length is explained. */
const SLOW = 1.75;

export type Still = Pick<Capture, 'samples' | 'fields' | 'mean' | 'noiseMg'>;

export interface Watcher {
  recipe: PosedRecipe;
  sensor: Pick<Sensor, 'start' | 'read' | 'requireUndisturbed'>;
  dialogue: Dialogue;
  positioner?: Positioner | null;
  neighbours?(): Activity[];
  /** A rough offset, in g, that is taken off only to tell poses apart. */
  offset?: Vec3;
}

export interface Wanted {
  /** Why the unit, resting in this direction, is not in the pose; null if it is. */
  objection(gravity: Vec3): Phrase | null;
  /** The unit must be lifted first, because it may still lie as it did for the capture that is being redone. */
  reseat: boolean;
  witness(): Witness;
}

/** Null for a capture that has not taken much longer than usual. */
export function whySlow({ capture, sensor }: PosedRecipe, still: Pick<Still, 'samples' | 'noiseMg'>): Phrase | null {
  if (still.samples.length <= SLOW * capture.seconds * sensorScale(sensor).rateHz) return null;
  return phrase('capture.takesLongerBench', {
    n: rough(largest(still.noiseMg)),
  });
}

/** Passes samples on once the unit is out of the hand. Whether it has settled is for the averager to see. */
function handlingFilter({ capture, sensor }: PosedRecipe): (fresh: Vec3[]) => { settled: Vec3[]; scatterMg: number } {
  const { perG } = sensorScale(sensor);
  let glance: Vec3[] = [];
  let handled = false;
  return (fresh) => {
    glance = [...glance, ...fresh].slice(-GLANCE_SAMPLES);
    const scatterMg = glance.length > 2 ? largest(judgeStillness(glance, perG, capture.stillness).noiseMg) : 0;
    // The first quiet glance has already proved its own samples, so they count too.
    const proved = handled ? glance : fresh;
    handled = scatterMg > HANDLING * capture.stillness.scatterMg;
    return { settled: handled ? [] : proved, scatterMg };
  };
}

/** Watches until the unit has lain still in the wanted pose for long enough, or the operator asks to redo an earlier one. */
export async function captureStill(watcher: Watcher, wanted: Wanted): Promise<Still | { redo: string }> {
  const { recipe, dialogue } = watcher;
  const scale = sensorScale(recipe.sensor);
  const { stillness: limits, seconds, targetMg, mostSeconds } = recipe.capture;
  const longestS = targetMg === null ? seconds : mostSeconds;
  const [usual, most] = [seconds, longestS].map((time) => Math.round(time * scale.rateHz));
  const averager = new Averager({ perG: scale.perG, limits, targetMg, most });
  const sampler = new Sampler(watcher);
  const afterHandling = handlingFilter(recipe);
  const requirePatience = patienceFrom(dialogue.clock.now(), 1000 * longestS);
  let fields: Vec3[] = [];
  /** What last held the capture up. Null if that was a loss of samples. */
  let worst: Stillness['worst'] | null = null;
  let moved = false;
  let faults = 0;
  let lacking = Infinity;

  for (;;) {
    const { samples: fresh, fields: freshFields = [], overrun } = await sampler.next(lacking);
    if (overrun) dialogue.update({ overruns: dialogue.activity.overruns + 1 });
    const answer = dialogue.takeAnswer();
    if (answer?.type === 'redo') return { redo: answer.label };

    const { settled, scatterMg } = afterHandling(fresh);
    const handled = scatterMg > HANDLING * limits.scatterMg;
    moved ||= handled;
    if (handled || overrun) averager.restart();
    const average: Average | null = averager.add(overrun ? [] : settled);
    fields = [...fields, ...freshFields].slice(-most);
    if (overrun) worst = null;
    else if (handled) worst = { test: 'scatter', valueMg: scatterMg, limitMg: limits.scatterMg };
    else if (average && !average.still) worst = average.worst;

    const gravity = roughGravity(recipe, average?.still ? average.mean : fresh[fresh.length - 1], watcher.offset);
    const objection = moved || !wanted.reseat ? wanted.objection(gravity) : phrase('capture.liftUnitSeat');
    const needed = average?.still ? average.needed : Math.max(usual, averager.count + 1);
    if (average?.still && averager.count >= needed) {
      const { samples, mean, noiseMg } = average;
      const fault = sampleFault(samples, scale);
      if (!fault && !objection) return { samples, fields: fields.slice(-samples.length), mean, noiseMg };
      faults = fault ? faults + 1 : 0;
      if (fault && faults === FAULTY_WINDOWS) throw new SpokenError('sensor', fault);
      if (fault) averager.restart();
    }
    lacking = average?.still && !objection ? Math.max(1, needed - averager.count) : Infinity;

    requirePatience(dialogue.clock.now(), objection, wanted.reseat && !moved ? null : wanted.witness(), worst);
    // Lying where the last pose left it is no mistake.
    const mistake = average?.still && (moved || wanted.reseat) ? objection : null;
    const slow = average?.still && !objection ? whySlow(recipe, average) : null;
    dialogue.update({
      live: {
        kind: 'pose',
        gravity: length(gravity) > 0 ? normalise(gravity) : [0, 0, 1],
        motion: average?.level ?? scatterMg / limits.scatterMg,
        progress: objection ? 0 : Math.min(1, averager.count / needed),
        inPose: !objection,
        objection: mistake && inEnglish(mistake),
        objectionPhrase: mistake,
        slow: slow && inEnglish(slow),
        slowPhrase: slow,
      },
    });
  }
}
