import { isPlumblineError } from '../../errors';
import { phrase, type Phrase } from '../../language/phrase';
import { phraseOf, spoken } from '../../language/spoken';
import { inEnglish } from '../../language/voice';
import { log } from '../../log';
import { canLock } from '../../recipes/recipe';
import type { Measurement, RunStatus } from '../../records/run';
import type { RunResult } from '../socket/view';
import { adviceFor } from './advice';
import type { Context, StoreContext } from './context';
import { settleLock } from './lock';
import { verdictOf, type Verdict } from './outcome';
import { settleWrite } from './write';

export type Ending = { measurements?: Measurement[] } & (
  | ({ status: 'finished' } & Verdict)
  | { status: Exclude<RunStatus, 'finished' | 'active'>; cause: string | null; reason: Phrase }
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
  const { measurements = [], reason, ...state } = await ended.catch((error: unknown) => endingAfter(error, context));
  const ending = { ...state, message: reason && inEnglish(reason) };
  dialogue.working('run.savingRecord', { abortable: false });
  await journal.commit(ending.status === 'finished' ? { ...ending, finishedAt: dialogue.clock.date() } : ending);

  const result = {
    runId: run.runId,
    serial: run.serial,
    golden: run.golden,
    outcome: null,
    memory: journal.memory,
    lockable: canLock(context.recipe),
    ...ending,
    messagePhrase: reason,
  };
  return {
    kind: 'run',
    ...result,
    failed: measurements.filter(({ passed }) => !passed),
    ...spoken('advice', phrase(adviceFor({ ...result, pilot: run.pilot }))),
  };
}

async function settle(context: StoreContext): Promise<Ending> {
  const { run, journal, dialogue } = context;
  dialogue.working('run.askingUnitWhat', { abortable: false });
  const ask = run.memory === 'locking' ? settleLock : settleWrite;
  await journal.step('settle', () => ask(context, Buffer.from(run.block ?? '', 'hex')));
  return judged(run.measurements);
}

function endingAfter(error: unknown, { run, journal }: Context): Ending {
  if (!isPlumblineError(error)) log.error({ err: error, runId: run.runId }, 'fault in a run');
  const cause = isPlumblineError(error) ? error.code : 'internal';
  const reason = isPlumblineError(error) ? phraseOf(error) : phrase('run.stationMetFault', { why: phraseOf(error) });
  if (journal.memory === 'locking') return { status: 'unsettled', cause, reason };
  if (cause === 'aborted') return { status: 'finished', outcome: 'aborted', cause, reason };
  // Hours of earlier temperatures are not thrown away for a loose cable.
  const resumable = run.stagesDone > 0 && journal.memory === 'untouched' && !FINAL_CAUSES.includes(cause);
  return resumable ? { status: 'parked', cause, reason } : { status: 'finished', outcome: 'error', cause, reason };
}
