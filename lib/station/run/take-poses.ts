import { gyroScale, sensorScale } from '@/hardware/sensors/catalogue';
import { captureNoiseMg } from '../../calibration/capture/averaging';
import { phrase } from '../../core/phrase';
import { spoken } from '../../core/spoken';
import type { PosedRecipe } from '../../recipes/recipe';
import { currentCaptures, type Measurement } from '../../records/run';
import type { ValuesOf } from '../../records/steps/step';
import { whySlow, type Still } from '../capture/capture';
import { GyroLog } from '../capture/gyro-log';
import { planSweep } from '../capture/pose-plan';
import { Posing, withRoughZero, type Recorder } from '../capture/pose-sequence';
import type { RunContext } from './context';
import { requireKnownUnit } from './same-unit';
import { reachTemperature } from './soak';

const MAX_REDOS = 3;
const MAX_FURTHER_TURNS = 4;

interface Taken {
  still: Still;
  /** The unit's temperature, if it was not the one that was wanted. */
  strayedC: number | null;
}

function valuesOf(recipe: PosedRecipe, taken: Taken | null): ValuesOf<'pose'> {
  if (!taken) return { putOff: true };
  const { still, strayedC } = taken;
  const slow = whySlow(recipe, still);
  return { putOff: false, samples: still.samples.length, noiseMg: captureNoiseMg(still), slow, strayedC };
}

/** Why the poses of a temperature were not all taken: the operator parked the run, or one of them failed the unit. */
export type Interruption = 'parked' | Measurement[];

class CutShort extends Error {
  constructor(readonly interruption: Interruption) {
    super();
  }
}

/** Null once every pose has its capture. */
export const capturePoses = (context: RunContext, stage: number): Promise<Interruption | null> =>
  captureAll(context, stage).then(
    () => null,
    (error: unknown) => (error instanceof CutShort ? error.interruption : Promise.reject(error)),
  );

/** Keeps each capture, and has it made again unless the unit was at its temperature. */
function recorderFor(context: RunContext, stage: number, log: GyroLog | null): Recorder {
  const { recipe, sensor, thermometer, ownThermometer, thermal, journal } = context;
  return async (asked, capture) => {
    // The operator may give another pose than the one that was asked for.
    const given = { label: asked.label };
    const take = async (): Promise<Taken | null> => {
      // Where nothing depends on the temperature, it is read while the unit is being turned.
      const jobs = [capture(), thermal ? undefined : thermometer?.readCelsius()] as const;
      const [taken, earlyC] = await Promise.all(jobs).finally(() => Promise.allSettled(jobs));
      if (!taken) return null;
      const { still, pose } = taken;
      given.label = pose.label;
      const gyro = log?.take(still.samples.length) ?? null;
      if (!sensor.showsSwaps) await requireKnownUnit(context, 'unit-changed');
      const temperatureC = earlyC ?? (await thermometer?.readCelsius()) ?? null;
      journal.addCapture({
        ...pose,
        ...still,
        gyro,
        stage,
        temperatureC: (await ownThermometer?.readCelsius()) ?? temperatureC,
      });
      const strayed = thermal && Math.abs((temperatureC ?? Infinity) - thermal.setpointsC[stage]) > thermal.toleranceC;
      return { still, strayedC: strayed ? temperatureC : null };
    };
    const taken = await journal.step('pose', take, { given, found: (result) => valuesOf(recipe, result) });
    if (!taken || taken.strayedC === null) return null;
    if (!(await reachTemperature(context, stage))) throw new CutShort('parked');
    return given.label;
  };
}

/** Takes a run through its poses at one temperature, and asks once more for any that disagrees with the others. */
async function captureAll(context: RunContext, stage: number): Promise<void> {
  const { recipe, method, journal, dialogue } = context;
  const gyro = gyroScale(recipe.sensor);
  const log = gyro && new GyroLog(gyro, sensorScale(recipe.sensor).rateHz, dialogue.clock);
  const watcher = await withRoughZero({ ...context, sensor: log?.watching(context.sensor) ?? context.sensor });
  const record = recorderFor(context, stage, log);
  const doubted = new Set<string>();
  // The operator may have stood the unit on another side, so that is asked once before the unit is blamed.
  const posing: Posing = new Posing(watcher, method.plan, async (pose, capture) => {
    const spoilt = await record(pose, capture);
    const misses = !spoilt && posing.stills.has(pose.label) ? (method.misses?.(journal.captures.slice(-1)) ?? []) : [];
    if (misses.length === 0) return spoilt;
    if (doubted.has(pose.label)) throw new CutShort(misses);
    doubted.add(pose.label);
    posing.redo(pose.label, phrase('run.seemedStandAnother'));
    return pose.label;
  });

  for (const redone = new Set<string>(); ;) {
    await posing.complete(method.freeModel);
    const captures = currentCaptures(journal.captures).filter((one) => one.stage === stage && one.role !== 'sweep');
    const again = (label: string): boolean => !redone.has(label) && redone.size < MAX_REDOS;
    const outlier = await journal.step('compare-poses', () => method.outlier(captures), {
      found: (one) => ({ outlier: one?.label ?? null, redone: one !== null && again(one.label) }),
    });
    if (!outlier || !again(outlier.label)) break;
    redone.add(outlier.label);
    posing.redo(outlier.label, phrase('run.disagreesOtherPoses'));
  }

  for (let asked = 0; stage === 0 && asked < MAX_FURTHER_TURNS; asked++) {
    const label = method.furtherTurn?.(journal.captures.filter((one) => one.stage === 0));
    if (!label) break;
    posing.redo(label, phrase('run.oneMoreTurn'));
    await posing.complete(method.freeModel);
  }

  const sweep = stage === 0 && 'sweepPoses' in recipe ? planSweep(recipe.sweepPoses) : [];
  for (const [i, pose] of sweep.entries()) {
    dialogue.update(spoken('round', phrase('run.sweep', { n: i + 1, m: sweep.length })));
    await new Posing(watcher, [pose], record).complete();
  }
}
