import { hex, sameBytes } from '@/hardware/bus';
import type { BeforeWriting } from '@/hardware/stores/store';
import { isPlumblineError, type PlumblineError } from '../../errors';
import { phrase, type Phrase } from '../../language/phrase';
import { phraseOf, SpokenError } from '../../language/spoken';
import type { Measurement } from '../../records/run';
import type { StoreContext } from './context';
import { verdictOf } from './outcome';
import { requireSameUnit } from './same-unit';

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

/** MTP wears out and does not count its writes, so the records do. A write is counted before it is made. */
export function countWrites(context: StoreContext): BeforeWriting {
  const { earlierWrites, journal } = context;
  const { store } = context.recipe;
  return async (addresses) => {
    const budget = store && 'writeBudget' in store ? store.writeBudget : Infinity;
    const made = [...earlierWrites, ...journal.mtpWrites];
    const spent = addresses.find((address) => made.filter((one) => one === address).length >= budget);
    if (spent !== undefined) {
      throw new SpokenError('worn-out', phrase('run.mtpWordHad', { spent: hex(spent, 4), budget }));
    }
    await journal.commit({ mtpWrites: [...journal.mtpWrites, ...addresses] });
    await requireSameUnit(context);
  };
}

/** One flipped address bit can turn a write into a lock. No host can prevent that, but the record must say so. */
async function requireStillUnlocked({ store, journal }: StoreContext): Promise<void> {
  if (!(await store.isLocked())) return;
  journal.note({ memory: 'locked' });
  throw new SpokenError('read-back', phrase('run.memoryLockedItself'));
}

/** For a run that was cut off before its lock. It never passes: the unit must go through a whole run again. */
export async function settleWrite({ store, journal }: StoreContext, block: Uint8Array): Promise<never> {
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

/** The intent to write is committed first, with the whole record: if that cannot be done, the unit is not touched. */
export async function writeBlock(context: StoreContext, block: Uint8Array, recheck: Recheck): Promise<VerifiedBlock> {
  const { store, journal, dialogue } = context;
  const writesBefore = journal.mtpWrites.length;
  try {
    dialogue.working('run.savingRecord');
    await journal.step('commit', () => journal.commit({ block, memory: 'writing' }));
    dialogue.throwIfStopped();
    await requireSameUnit(context);
  } catch (error) {
    journal.note({ memory: 'untouched' });
    throw error;
  }

  dialogue.working('run.writingBlock');
  try {
    await journal.step(
      'write',
      () => store.write(block, countWrites(context)),
      () => `${block.length} bytes`,
    );
  } catch (error) {
    if (isPlumblineError(error, 'worn-out') && journal.mtpWrites.length === writesBefore)
      journal.note({ memory: 'untouched' });
    // If the unit cannot be asked either, the first trouble is the one to tell.
    else
      await requireStillUnlocked(context).catch((second: unknown) =>
        journal.memory === 'locked' ? Promise.reject(second) : null,
      );
    throw error;
  }
  await journal.step('read back', async () => {
    await requireStillUnlocked(context);
    const memory = await requireBlock(context, block);
    journal.note({ memory: 'written' });
    const { outcome, reason } = verdictOf(await recheck(memory));
    if (outcome !== 'pass') throw new SpokenError('read-back', phrase('run.whatReadBack', { reason }));
  });
  return block as VerifiedBlock;
}
