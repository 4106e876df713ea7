import type { PlumblineError } from '../../core/errors';
import { phrase, sentences, type Phrase } from '../../core/phrase';
import { phraseOf, SpokenError } from '../../core/spoken';
import type { StoreContext } from './context';
import { requireSameUnit } from './same-unit';
import { countWrites } from './wear';
import { requireBlock, startsWith, type VerifiedBlock } from './write';

const ASK_TRIES = 6;
const ASK_AGAIN_MS = 250;

/** Returns only if the unit says that it is locked and holds the block. */
export async function lockBlock(context: StoreContext, block: VerifiedBlock): Promise<void> {
  const { store, journal, dialogue } = context;
  // The wait for the operator or the database may have been long, so make sure that it is still the same unit.
  const requireUnit = async (): Promise<void> => {
    await requireSameUnit(context);
    await requireBlock(context, block);
  };
  try {
    dialogue.working('run.locking');
    await journal.commit({ memory: 'locking' }, () => context.requireGates('lock'));
    dialogue.throwIfStopped();
    dialogue.update({ abortable: false });
    await requireUnit();
  } catch (error) {
    journal.note({ memory: 'written' });
    throw error;
  }

  const beforeWords = countWrites(context, 'lock', requireUnit);
  let trouble: Phrase | null = null;
  try {
    await store.lock?.(beforeWords, block);
  } catch (error) {
    if (beforeWords.forbadeAll) {
      journal.note({ memory: 'written' });
      throw error;
    }
    trouble = phraseOf(error);
  }
  // Whether or not the command seemed to go through, only the unit can say what happened.
  const answer = await askUnit(context, block, {
    withoutBlock: () => requireSameUnit(context),
    hidden: () => refuseOtherChip(context),
  });
  noteLock(context, answer, new SpokenError('store', sentences(phrase('run.memoryDidNot'), trouble)));
}

/** The block was read a moment before the lock. A lock may hide the id too, so only another chip's id speaks against the unit. */
async function refuseOtherChip({ store, journal, run }: StoreContext): Promise<void> {
  const chipId = await store.chipId?.().catch(() => undefined);
  if (chipId && chipId !== journal.chipId)
    throw new SpokenError('unit-changed', phrase('run.unitSocketNot', { serial: run.serial }));
}

/** Each throws unless this is the unit that was written. */
interface Proofs {
  withoutBlock(): Promise<void>;
  /** For a unit whose lock forbids reading. */
  hidden(): Promise<void>;
}

interface Answer {
  locked: boolean;
  intact: boolean;
}

export function noteLock({ journal }: StoreContext, { locked, intact }: Answer, ifUnlocked: PlumblineError): void {
  journal.note({ memory: locked ? 'locked' : 'written' });
  if (!locked) throw ifUnlocked;
  if (!intact) throw new SpokenError('read-back', phrase('run.memoryLockedBut'));
}

/** A unit that holds the block is the one that was written. One that does not must prove it some other way. */
export async function askUnit({ store, dialogue }: StoreContext, block: Uint8Array, prove: Proofs): Promise<Answer> {
  for (let tries = 1; ; tries++) {
    try {
      const locked = await store.isLocked();
      if (locked && store.programmer?.lockHides) return await prove.hidden().then(() => ({ locked, intact: true }));
      const holdsBlock = startsWith(await store.read(block.length), block);
      if (holdsBlock && (!locked || (await store.hasRightLock?.()) !== false)) return { locked, intact: true };
      // One bad read must not condemn a unit.
      if (tries === ASK_TRIES) {
        if (!holdsBlock) await prove.withoutBlock();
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
