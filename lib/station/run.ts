import { decodeBlock, encodeBlock } from '../calibration/block';
import type { Fit } from '../calibration/fit';
import { MODELS } from '../calibration/models';
import { say } from '../language/say';
import { currentCaptures } from '../records/run';
import { figure, poseTitle } from '../records/titles';
import type { RunContext } from './context';
import { judged, type Ending } from './ending';
import { findOutlier, fitCaptures, residualsOf } from './fit-captures';
import { identify, selfTest } from './identify';
import { storeBlock } from './lock';
import { checkMeasurements, fitMeasurements, goldenMeasurements } from './measurements';
import { verdictOf } from './outcome';
import { planPoses } from './plan';
import { Posing } from './posing';
import { soak } from './soak';

const MAX_REDOS = 3;

/** One visit of an accelerometer to the socket. */
export async function calibrate(context: RunContext): Promise<Ending> {
  const { run, recipe, journal, dialogue } = context;

  if (run.steps.length > 0)
    await journal.step('resume', () => `By ${dialogue.operator || 'nobody named'}, at ${run.station}`, String);

  // 1. Identify.
  dialogue.working('Checking the unit');
  dialogue.update({
    note: await journal.step(
      'identify',
      () => identify(context),
      (found) => found ?? '',
    ),
  });
  const selfTested = await journal.step('self-test', () => selfTest(context));
  journal.note({ measurements: selfTested });
  if (verdictOf(selfTested).outcome !== 'pass') return judged(selfTested);

  // 2. Capture, at this visit's temperature.
  const stage = run.stagesDone;
  const setpointsC = recipe.thermal?.setpointsC ?? [];
  if (!(await reachTemperature(context, stage))) return parked(setpointsC[stage]);
  await capturePoses(context, stage);
  const captures = currentCaptures(journal.captures);

  // 3. Fit and check. A thermal run is judged at its first temperature too, so that a bad unit wastes no hours.
  const last = run.golden || stage + 1 >= setpointsC.length;
  if (last || stage === 0) {
    dialogue.working('Fitting');
    const fit = await journal.step('fit', () => fitCaptures(context, captures), describeFit);
    const measurements = [
      ...selfTested,
      ...fitMeasurements(context, captures, fit),
      ...goldenMeasurements(context.goldenReference, fit),
    ];
    const ending = judged(measurements);
    if (last || ending.outcome !== 'pass') {
      journal.note({ fit, measurements, residuals: residualsOf(context, captures, fit.calibration) });
      // 4 to 6. Commit, write, read back and check again; then commit and lock.
      if (ending.outcome === 'pass' && !run.golden) {
        await storeBlock(context, encodeBlock(run.serial, fit.calibration), (memory) =>
          checkMeasurements(context, captures, decodeBlock(memory).calibration),
        );
      }
      return ending;
    }
  }
  journal.note({ stagesDone: stage + 1 });
  return parked(setpointsC[stage + 1]);
}

async function reachTemperature(
  { recipe: { thermal }, thermometer, dialogue, journal }: RunContext,
  stage: number,
): Promise<boolean> {
  if (!thermal || !thermometer) return true;
  const setpointC = thermal.setpointsC[stage];
  dialogue.update({
    round: say('Temperature {n} of {m}: {t} °C', { n: stage + 1, m: thermal.setpointsC.length, t: setpointC }),
  });
  const reachedC = await journal.step(
    `soak at ${setpointC} °C`,
    () => soak(thermometer, dialogue, thermal, setpointC),
    (celsius) => (celsius === null ? 'Parked by the operator' : `Stable at ${celsius.toFixed(2)} °C`),
  );
  return reachedC !== null;
}

async function capturePoses(context: RunContext, stage: number): Promise<void> {
  const { recipe, sensor, thermometer, journal } = context;
  await sensor.start();
  const posing = new Posing(context, planPoses(recipe.poses), (pose, capture) =>
    journal.step(
      poseTitle(pose.label),
      async () => {
        const still = await capture();
        if (still)
          journal.addCapture({ ...pose, ...still, stage, temperatureC: (await thermometer?.readCelsius()) ?? null });
        return still;
      },
      (still) => (still ? `${still.samples.length} samples` : 'Put off, to redo an earlier pose'),
    ),
  );

  const redone = new Set<string>();
  for (;;) {
    await posing.complete(recipe.poses.kind === 'free' ? MODELS[recipe.fit.model] : undefined);
    const captures = currentCaptures(journal.captures).filter((capture) => capture.stage === stage);
    const again = (label: string): boolean => !redone.has(label) && redone.size < MAX_REDOS;
    const outlier = await journal.step(
      'compare poses',
      () => findOutlier(context, captures),
      (found) =>
        found
          ? `The ${poseTitle(found.label)} capture disagrees with the others. ${again(found.label) ? 'It is redone.' : 'It is kept, and the limits decide.'}`
          : 'They agree',
    );
    if (!outlier || !again(outlier.label)) return;
    redone.add(outlier.label);
    posing.redo(outlier.label, say('It disagrees with the other poses: it may not have been seated fully.'));
  }
}

const describeFit = ({ calibration, residual, redundancy }: Fit): string =>
  `${calibration.model}, ${redundancy === 0 ? 'no redundancy' : `${figure(residual.rmsMg)} mg RMS`}`;

const parked = (nextC: number): Ending => ({
  status: 'parked',
  cause: null,
  message: say('Next temperature: {t} °C.', { t: nextC }),
});
