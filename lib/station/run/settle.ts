import type { PlumblineError } from '../../core/errors';
import { phrase, type Phrase } from '../../core/phrase';
import { phraseOf, SpokenError } from '../../core/spoken';
import { inEnglish } from '../../core/voice';
import type { StoreContext } from './context';
import { askUnit, noteLock } from './lock';
import { persist } from './persist';
import { startsWith } from './write';

const HIDDEN_AND_UNPROVED = phrase('tool.hiddenAndUnproved');

/** For a run that was cut off while writing or locking: only reads the unit. It returns only if the lock was finished. */
export async function settle(context: StoreContext): Promise<void> {
  const { run, journal, dialogue } = context;
  dialogue.working('run.askingUnitWhat', { abortable: false });
  const ask = run.memory === 'locking' ? settleLock : settleWrite;
  await journal.step('settle', () => ask(context, Buffer.from(run.block ?? '', 'hex')));
}

async function settleLock(context: StoreContext, block: Uint8Array): Promise<void> {
  const { store, journal, dialogue } = context;
  let unproved = false;
  const answer = await askUnit(context, block, {
    withoutBlock: () => Promise.reject(new SpokenError('wrong-serial', phrase('run.unitSocketDoes'))),
    async hidden() {
      const chipId = await store.chipId?.().catch(() => undefined);
      unproved = !chipId || chipId !== journal.chipId;
      if (unproved) throw new SpokenError('wrong-serial', HIDDEN_AND_UNPROVED);
    },
  }).catch(async (error: unknown) => {
    if (unproved) await persist(dialogue, () => context.hold(inEnglish(HIDDEN_AND_UNPROVED)));
    throw error;
  });
  noteLock(context, answer, new SpokenError('interrupted', phrase('run.earlierRunCut')));
}

/** A run that was cut off before its lock never passes: the unit must go through a whole run again. */
async function settleWrite({ store, journal }: StoreContext, block: Uint8Array): Promise<never> {
  const cutOff = (state: Phrase): PlumblineError => new SpokenError('interrupted', phrase('run.runCutOff', { state }));
  const ask = async (): Promise<[boolean, boolean]> => [
    startsWith(await store.read(block.length), block),
    await store.isLocked(),
  ];
  const [whole, locked] = await ask().catch((error: unknown) => {
    throw cutOff(phrase('run.unitMayHold', { why: phraseOf(error) }));
  });
  const state = phrase(locked ? 'quality.locked' : 'run.notLocked');
  if (!whole) throw cutOff(phrase('run.unitSocketDoesNot', { state }));
  journal.note({ memory: locked ? 'locked' : 'written' });
  throw cutOff(phrase('run.unitHoldsWhole', { state }));
}
