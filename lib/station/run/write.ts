import { sameBytes } from '@/hardware/bus';
import { phrase } from '../../core/phrase';
import { SpokenError } from '../../core/spoken';
import { verdictOf } from '../../judging/outcome';
import type { Measurement } from '../../records/run';
import type { StoreContext } from './context';
import { requireSameUnit, requireUnitToWrite } from './same-unit';
import { countWrites } from './wear';

declare const verified: unique symbol;
/** A block that this run read back from the unit and passed again. Only such a block can be locked. */
export type VerifiedBlock = Uint8Array & { [verified]: true };

/** Measures the unit again, by what its memory really holds. */
export type Recheck = (memory: Uint8Array) => Measurement[] | Promise<Measurement[]>;

export const startsWith = (memory: Uint8Array, block: Uint8Array): boolean =>
  sameBytes(memory.subarray(0, block.length), block);

export async function requireBlock({ store }: StoreContext, block: Uint8Array): Promise<Uint8Array> {
  const memory = await store.read(block.length);
  if (startsWith(memory, block)) return memory;
  const wrong = block.filter((byte, i) => memory[i] !== byte).length;
  throw new SpokenError('read-back', phrase('run.memoryDoesNotHold', { wrong, count: block.length }));
}

/** One flipped address bit can turn a write into a lock. No host can prevent that, but the record must say so. */
async function requireStillUnlocked(context: StoreContext): Promise<void> {
  if (!(await context.store.isLocked())) return;
  // The lock of another unit, which has taken this one's place, says nothing of this one.
  await requireSameUnit(context);
  context.journal.note({ memory: 'locked' });
  throw new SpokenError('read-back', phrase('run.memoryLockedItself'));
}

/** The intent to write is committed first, with the whole record: if that cannot be done, the unit is not touched. */
export async function writeBlock(context: StoreContext, block: Uint8Array, recheck: Recheck): Promise<VerifiedBlock> {
  const { store, journal, dialogue } = context;
  try {
    dialogue.working('run.savingRecord');
    await journal.step('commit', () =>
      journal.commit({ block, memory: 'writing' }, () => context.requireGates('write')),
    );
    dialogue.throwIfStopped();
    dialogue.working('run.writingBlock');
    await requireUnitToWrite(context);
  } catch (error) {
    journal.note({ memory: 'untouched' });
    throw error;
  }

  const beforeWords = countWrites(context, 'write', () => requireUnitToWrite(context));
  try {
    if (!journal.ownBlockFrom)
      await journal.step('write', () => store.write(block, beforeWords), { found: () => ({ bytes: block.length }) });
  } catch (error) {
    if (beforeWords.forbadeAll) journal.note({ memory: 'untouched' });
    // If the unit cannot be asked either, the first trouble is the one to tell.
    else
      await requireStillUnlocked(context).catch((second: unknown) =>
        journal.memory === 'locked' ? Promise.reject(second) : null,
      );
    throw error;
  }
  await journal.step('read-back', async () => {
    await requireStillUnlocked(context);
    const memory = await requireBlock(context, block);
    journal.note({ memory: 'written' });
    const { outcome, reason } = verdictOf(await recheck(memory));
    if (outcome !== 'pass') throw new SpokenError('read-back', phrase('run.whatReadBack', { reason }));
    await requireSameUnit(context);
  });
  if (store.programmer?.finish) await journal.step('finish', () => finish(context, block));
  return block as VerifiedBlock;
}

/** Loading a firmware may erase the block with it. */
async function finish(context: StoreContext, block: Uint8Array): Promise<void> {
  const { store, journal } = context;
  journal.note({ memory: 'writing' });
  await store.programmer?.finish?.();
  await requireStillUnlocked(context);
  await requireBlock(context, block);
  journal.note({ memory: 'written' });
}
