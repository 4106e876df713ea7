import { captureNoiseMg } from '../calibration/averaging';
import { say } from '../language/say';
import type { PosedRecipe } from '../recipes/recipe';
import { currentCaptures } from '../records/run';
import { figure, poseTitle } from '../records/titles';
import { whySlow, type Still } from './capture';
import type { RunContext } from './context';
import { planSweep } from './plan';
import { Posing, startWatching, type Recorder } from './posing';

const MAX_REDOS = 3;

const describe = (recipe: PosedRecipe, still: Still): string =>
  `${still.samples.length} samples, to ${figure(captureNoiseMg(still))} mg. ${whySlow(recipe, still) ?? ''}`.trim();

/** Takes a run through its poses at one temperature, and asks once more for any that disagrees with the others. */
export async function capturePoses(context: RunContext, stage: number): Promise<void> {
  const { recipe, method, thermometer, journal, dialogue } = context;
  const watcher = await startWatching(context);
  const record: Recorder = (pose, capture) =>
    journal.step(
      poseTitle(pose.label),
      async () => {
        const still = await capture();
        if (still)
          journal.addCapture({ ...pose, ...still, stage, temperatureC: (await thermometer?.readCelsius()) ?? null });
        return still;
      },
      (still) => (still ? describe(recipe, still) : 'Put off, to redo an earlier pose'),
    );
  const posing = new Posing(watcher, method.plan, record);

  for (const redone = new Set<string>(); ;) {
    await posing.complete(method.freeModel);
    const captures = currentCaptures(journal.captures).filter((one) => one.stage === stage && one.role !== 'sweep');
    const again = (label: string): boolean => !redone.has(label) && redone.size < MAX_REDOS;
    const outlier = await journal.step(
      'compare poses',
      () => method.outlier(captures),
      (found) =>
        found
          ? `The ${poseTitle(found.label)} capture disagrees with the others. ${again(found.label) ? 'It is redone.' : 'It is kept, and the limits decide.'}`
          : 'None stands out',
    );
    if (!outlier || !again(outlier.label)) break;
    redone.add(outlier.label);
    posing.redo(outlier.label, say('It disagrees with the other poses: it may not have been seated fully.'));
  }

  const sweep = stage === 0 && 'sweepPoses' in recipe ? planSweep(recipe.sweepPoses) : [];
  for (const [i, pose] of sweep.entries()) {
    dialogue.update({ round: say('Sweep: {n} of {m}', { n: i + 1, m: sweep.length }) });
    await new Posing(watcher, [pose], record).complete();
  }
}
