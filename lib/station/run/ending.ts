import { isPlumblineError } from '../../core/errors';
import { phrase, type Phrase } from '../../core/phrase';
import { phraseOf, spoken } from '../../core/spoken';
import { inEnglish } from '../../core/voice';
import { verdictOf, type Verdict } from '../../judging/outcome';
import { log } from '../../log';
import { canLock } from '../../recipes/recipe';
import type { Measurement, RunStatus } from '../../records/run';
import { storable } from '../../records/storable';
import { Refusal } from '../gates/gate';
import type { RunResult } from '../socket/view';
import { adviceFor } from './advice';
import type { Context } from './context';
import { takenOver } from './journal';
import { persist } from './persist';
import { settle } from './settle';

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

const isPass = (ending: Ending): boolean => ending.status === 'finished' && ending.outcome === 'pass';
const messageOf = ({ reason }: Ending): string | null => reason && storable(inEnglish(reason));

/** Does a run's work, or settles one that was cut off. Whatever happens, the record is committed before the result is given. */
export async function conclude<Given extends Context>(
  context: Given,
  work: (context: Given) => Promise<Ending>,
): Promise<RunResult> {
  const { run, store, journal, dialogue } = context;
  const visit = async (): Promise<Ending> => {
    if (store && run.memory !== 'untouched') return settle({ ...context, store }).then(() => judged(run.measurements));
    if (context.askAgain) await persist(dialogue, () => context.requireGates('scan'));
    return work(context);
  };
  const found = await visit().catch((error: unknown) => endingAfter(error, context));
  dialogue.working('run.savingRecord', { abortable: false });
  const { ending, withheld } = await commitEnding(context, found);

  const { measurements = [], reason, ...state } = ending;
  const result = {
    runId: run.runId,
    serial: run.serial,
    golden: run.golden,
    outcome: null,
    memory: journal.memory,
    lockable: canLock(context.recipe),
    ...state,
    message: messageOf(ending),
    messagePhrase: reason,
  };
  return {
    kind: 'run',
    ...result,
    failed: measurements.filter(({ passed }) => !passed),
    ...spoken('withheld', withheld),
    ...spoken('advice', phrase(withheld ? 'advice.withheld' : adviceFor({ ...result, pilot: run.pilot }))),
  };
}

/**
 * Asks the gates before a pass, on every try. A unit that is already locked, or whose pass is already on record, keeps its pass,
 * since nothing can undo either. The refusal is then shown beside it, as the reason why it is withheld.
 */
function commitEnding(context: Context, found: Ending): Promise<{ ending: Ending; withheld: Phrase | null }> {
  const { journal, dialogue } = context;
  const tried: Ending[] = [];
  const send = async (ending: Ending): Promise<Ending> => {
    tried.push(ending);
    const { measurements: _, reason, ...state } = ending;
    const closed = await journal.end({ ...state, message: messageOf(ending), messagePhrase: reason });
    if (!closed) return ending;
    const earlier = tried.find((one) => one.status === closed.status && messageOf(one) === closed.message);
    return earlier ?? Promise.reject(takenOver());
  };
  const refusalAtVerdict = (): Promise<Refusal | null> =>
    context.requireGates('verdict').then(
      () => null,
      (error: unknown) => (error instanceof Refusal ? error : Promise.reject(error)),
    );
  return persist(dialogue, async () => {
    const refusal = isPass(found) ? await refusalAtVerdict() : null;
    const refused = refusal && endingAfter(refusal, context);
    const ending = await send(refused && journal.memory !== 'locked' ? refused : found).catch((error: unknown) =>
      // The records refuse a pass for a chip that has meanwhile passed under another serial.
      isPlumblineError(error, 'wrong-serial') ? send(endingAfter(error, context)) : Promise.reject(error),
    );
    return { ending, withheld: refusal && isPass(ending) ? refusal.phrase : null };
  });
}

function endingAfter(error: unknown, { run, journal }: Context): Ending {
  if (!isPlumblineError(error)) log.error({ err: error, runId: run.runId }, 'fault in a run');
  const refusal = error instanceof Refusal ? error : null;
  if (refusal) journal.addWarning('gate', { gate: refusal.gate, moment: refusal.moment, reason: refusal.phrase });
  const cause = isPlumblineError(error) ? error.code : 'internal';
  const reason = isPlumblineError(error) ? phraseOf(error) : phrase('run.stationMetFault', { why: phraseOf(error) });
  if (journal.memory === 'locking') return { status: 'unsettled', cause, reason };
  if (cause === 'aborted') return { status: 'finished', outcome: 'aborted', cause, reason };
  // Hours of earlier temperatures are not thrown away for a loose cable.
  const final = refusal?.final || FINAL_CAUSES.includes(cause);
  const resumable = run.stagesDone > 0 && journal.memory === 'untouched' && !final;
  return resumable ? { status: 'parked', cause, reason } : { status: 'finished', outcome: 'error', cause, reason };
}
