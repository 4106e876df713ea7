import type { PlumblineError } from '../../errors';
import { phrase, sentences } from '../../language/phrase';
import { phraseOf, SpokenError } from '../../language/spoken';
import type { StoreContext } from './context';
import { requireSameUnit } from './same-unit';
import { countWrites, requireBlock, startsWith, writeBlock, type Recheck, type VerifiedBlock } from './write';

const CONFIRM_POLL_MS = 50;
const CONFIRM_TIMEOUT_MS = 600_000;
const ASK_TRIES = 6;
const ASK_AGAIN_MS = 250;

/** Takes a unit that has passed as far as its recipe's lock policy goes. */
export async function storeBlock(context: StoreContext, block: Uint8Array, recheck: Recheck): Promise<void> {
  const { recipe, store, journal } = context;
  const verified = await writeBlock(context, block, recheck);
  if (!store.lock)
    return journal.step(
      'no lock',
      () => undefined,
      () => 'This memory cannot be locked, so the block can be overwritten.',
    );
  if (context.run.pilot)
    return journal.step(
      'no lock',
      () => undefined,
      () => 'The recipe is a pilot, and locks nothing until an engineer releases it.',
    );
  const policy = 'lockPolicy' in recipe ? recipe.lockPolicy : 'never';
  if (policy === 'never') return;
  if (policy === 'confirm') await journal.step('confirm', () => awaitConfirmation(context));
  await journal.step('lock', () => lockBlock(context, verified));
}

async function awaitConfirmation({ dialogue, journal }: StoreContext): Promise<void> {
  await journal.commit({});
  dialogue.show({ kind: 'confirm-lock' });
  const deadline = dialogue.clock.now() + CONFIRM_TIMEOUT_MS;
  while (dialogue.takeAnswer()?.type !== 'lock') {
    if (dialogue.clock.now() > deadline) {
      throw new SpokenError('timeout', phrase('run.nobodyConfirmedLock', { n: CONFIRM_TIMEOUT_MS / 60_000 }));
    }
    await dialogue.pause(CONFIRM_POLL_MS);
  }
}

/** Returns only if the unit says that it is locked and holds the block. */
async function lockBlock(context: StoreContext, block: VerifiedBlock): Promise<void> {
  const { store, journal, dialogue } = context;
  try {
    dialogue.working('run.locking');
    await journal.commit({ memory: 'locking' });
    dialogue.throwIfStopped();
    dialogue.update({ abortable: false });
    // The wait for the operator or the database may have been long, so make sure that it is still the same unit.
    await requireBlock(context, block);
    await requireSameUnit(context);
  } catch (error) {
    journal.note({ memory: 'written' });
    throw error;
  }
  // Whether or not the command seemed to go through, only the unit can say what happened.
  const trouble = await store.lock?.(countWrites(context), block).then(() => null, phraseOf);
  const answer = await askUnit(context, block, () => requireSameUnit(context));
  noteLock(context, answer, new SpokenError('store', sentences(phrase('run.memoryDidNot'), trouble ?? null)));
}

/** For a run that was cut off while locking: reads from the rescanned unit how it ended. */
export async function settleLock(context: StoreContext, block: Uint8Array): Promise<void> {
  const answer = await askUnit(context, block, () => {
    throw new SpokenError('wrong-serial', phrase('run.unitSocketDoes'));
  });
  noteLock(context, answer, new SpokenError('interrupted', phrase('run.earlierRunCut')));
}

interface Answer {
  locked: boolean;
  intact: boolean;
}

function noteLock({ journal }: StoreContext, { locked, intact }: Answer, ifUnlocked: PlumblineError): void {
  journal.note({ memory: locked ? 'locked' : 'written' });
  if (!locked) throw ifUnlocked;
  if (!intact) throw new SpokenError('read-back', phrase('run.memoryLockedBut'));
}

/** A unit that holds the block is the one that was written. One that does not must prove it some other way. */
async function askUnit(
  { store, dialogue }: StoreContext,
  block: Uint8Array,
  proveSameUnit: () => Promise<void>,
): Promise<Answer> {
  for (let tries = 1; ; tries++) {
    try {
      const locked = await store.isLocked();
      const holdsBlock = startsWith(await store.read(block.length), block);
      if (holdsBlock && (!locked || (await store.hasRightLock?.()) !== false)) return { locked, intact: true };
      // One bad read must not condemn a unit.
      if (tries === ASK_TRIES) {
        if (!holdsBlock) await proveSameUnit();
        return { locked, intact: false };
      }
    } catch (error) {
      if (tries === ASK_TRIES) {
        throw new SpokenError('lock-unknown', phrase('run.notKnownWhether', { why: phraseOf(error) }));
      }
    }
    await dialogue.clock.sleep(ASK_AGAIN_MS);
  }
}
