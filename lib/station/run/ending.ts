import { isPlumblineError, messageOf } from '../../errors';
import { say } from '../../language/say';
import { log } from '../../log';
import type { Measurement, RunStatus } from '../../records/run';
import { adviceFor } from './advice';
import type { Context, StoreContext } from './context';
import { settleLock } from './lock';
import { verdictOf, type Verdict } from './outcome';
import type { RunResult } from '../socket/view';
import { settleWrite } from './write';

export type Ending = { measurements?: Measurement[] } & (
  | ({ status: 'finished' } & Verdict)
  | { status: Exclude<RunStatus, 'finished' | 'active'>; cause: string | null; message: string }
);

/** Another visit would end the same way, or needs an engineer first. */
const FINAL_CAUSES = ['undetermined', 'worn-out', 'chamber', 'positioner'];

export const judged = (measurements: Measurement[]): Ending & Verdict => ({
  status: 'finished',
  ...verdictOf(measurements),
  measurements,
});

/** Does a run's work, or settles a lock that was cut off. Whatever happens, the record is committed before the result is given. */
export async function conclude<Given extends Context>(
  context: Given,
  work: (context: Given) => Promise<Ending>,
): Promise<RunResult> {
  const { run, store, journal, dialogue } = context;
  const ended = run.memory === 'untouched' || !store ? work(context) : settle({ ...context, store });
  const { measurements = [], ...ending } = await ended.catch((error: unknown) => endingAfter(error, context));
  dialogue.show({ kind: 'working', text: say('Saving the record') }, { abortable: false });
  await journal.commit(ending.status === 'finished' ? { ...ending, finishedAt: dialogue.clock.date() } : ending);

  const result = {
    runId: run.runId,
    serial: run.serial,
    golden: run.golden,
    outcome: null,
    memory: journal.memory,
    ...ending,
  };
  return { kind: 'run', ...result, failed: measurements.filter(({ passed }) => !passed), advice: adviceFor(result) };
}

async function settle(context: StoreContext): Promise<Ending> {
  const { run, journal, dialogue } = context;
  dialogue.show({ kind: 'working', text: say('Asking the unit what it holds') }, { abortable: false });
  const ask = run.memory === 'locking' ? settleLock : settleWrite;
  await journal.step('settle', () => ask(context, Buffer.from(run.block ?? '', 'hex')));
  return judged(run.measurements);
}

function endingAfter(error: unknown, { run, journal }: Context): Ending {
  if (!isPlumblineError(error)) log.error({ err: error, runId: run.runId }, 'fault in a run');
  const cause = isPlumblineError(error) ? error.code : 'internal';
  const message = isPlumblineError(error) ? error.message : `The station met a fault of its own: ${messageOf(error)}`;
  if (journal.memory === 'locking') return { status: 'unsettled', cause, message };
  if (cause === 'aborted') return { status: 'finished', outcome: 'aborted', cause, message };
  // Hours of earlier temperatures are not thrown away for a loose cable.
  const resumable = run.stagesDone > 0 && journal.memory === 'untouched' && !FINAL_CAUSES.includes(cause);
  return resumable ? { status: 'parked', cause, message } : { status: 'finished', outcome: 'error', cause, message };
}
