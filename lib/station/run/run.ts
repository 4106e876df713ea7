import { phrase } from '../../core/phrase';
import { spoken } from '../../core/spoken';
import { verdictOf } from '../../judging/outcome';
import { byNumber, currentCaptures } from '../../records/run';
import type { Assessment } from '../methods/method';
import type { RunContext } from './context';
import { judged, type Ending } from './ending';
import { identify } from './identify';
import { markUnit } from './mark';
import { reachTemperature } from './soak';
import { storeBlock } from './store-block';
import { capturePoses } from './take-poses';

const parked = (nextC: number): Ending => ({
  status: 'parked',
  cause: null,
  reason: phrase('run.nextTemperatureC', { t: nextC }),
});

/** A unit that was parked with no mark cannot be told from another, so its earlier temperatures cannot be used. */
function stageToResume({ run, store, journal, dialogue }: RunContext): number {
  if (!store || run.stagesDone === 0 || run.mark || run.chipId) return run.stagesDone;
  dialogue.update(spoken('note', phrase('run.parkedNoMark')));
  journal.note({ stagesDone: 0 });
  return 0;
}

/** One visit of a unit to the socket. Without a chamber, a thermal run takes a visit for each temperature. */
export async function calibrate(context: RunContext): Promise<Ending> {
  const { run, method, thermal, sensor, store, chamber, journal, dialogue } = context;
  if (run.steps.length > 0)
    await journal.step('resume', () => undefined, {
      given: { operator: dialogue.operator || null, station: run.station },
    });

  // 1. Identify. From here on, a swap shows: the sensor loses its settings, or else the unit has a chip id or a mark.
  const selfTested = await identify(context);
  if (selfTested.length > 0 && verdictOf(selfTested).outcome !== 'pass') return judged(selfTested);
  const firstStage = stageToResume(context);
  if (!sensor.showsSwaps) await markUnit(context);
  // What was sampled meanwhile is of no use.
  await sensor.read();

  const setpointsC = thermal?.setpointsC ?? [];
  for (let stage = firstStage; ; stage++) {
    // 2. Capture, at this stage's temperature.
    const interruption = (await reachTemperature(context, stage)) ? await capturePoses(context, stage) : 'parked';
    if (interruption === 'parked') return parked(setpointsC[stage]);
    if (interruption) {
      journal.note({ measurements: [...selfTested, ...interruption] });
      return judged([...selfTested, ...interruption]);
    }

    // 3. Fit and check. A thermal run is judged at its first temperature too, so that a bad unit wastes no hours.
    const last = run.golden || stage + 1 >= setpointsC.length;
    if (last || stage === 0) {
      dialogue.working('run.fitting');
      const captures = byNumber(currentCaptures(journal.captures)).filter((capture) => capture.stage <= stage);
      const assess = (): Assessment =>
        method.assess(
          captures,
          journal.captures.filter((capture) => capture.stage <= stage),
          (last && journal.ownBlockFrom) || undefined,
        );
      const { record, measurements, block } = await journal.step('fit', assess, { found: ({ summary }) => summary });
      const ending = judged([...selfTested, ...measurements]);
      if (last || ending.outcome !== 'pass') {
        journal.note({ ...record, measurements: ending.measurements });
        if (ending.outcome !== 'pass' || run.golden || !block) return ending;
        // 4 to 6. Commit, write, read back and check again; then commit and lock.
        if (store) await storeBlock({ ...context, store }, block.encode(run.serial), block.recheck);
        else journal.note({ block: block.encode(run.serial) });
        return ending;
      }
    }
    await markUnit(context);
    journal.note({ stagesDone: stage + 1 });
    if (!chamber) return parked(setpointsC[stage + 1]);
    await journal.commit({});
  }
}
