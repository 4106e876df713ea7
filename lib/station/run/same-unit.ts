import { crc32 } from 'crc';
import { sameBytes } from '@/hardware/bus';
import { storeCapacity } from '@/hardware/stores/catalogue';
import { phrase } from '../../language/phrase';
import { SpokenError } from '../../language/spoken';
import type { Context, StoreContext } from './context';

// The unit that is locked must be the unit that was measured. A digital sensor shows a swap by losing its settings, but only
// while it has power. Otherwise the unit gets a mark: four random bytes and their check, at the very end of its store.

export const MARK_BYTES = 8;
/** Keeps blank memory from passing for a mark. */
const CHECK_START = 0x504c4d4b;

export function markFrom(nonce: Uint8Array): Buffer {
  const mark = Buffer.alloc(MARK_BYTES);
  mark.set(nonce.subarray(0, 4));
  mark.writeUInt32BE(crc32(mark.subarray(0, 4), CHECK_START), 4);
  return mark;
}

export const isMark = (bytes: Uint8Array): boolean => sameBytes(bytes, markFrom(bytes));

export function markAt({ recipe }: Context): number {
  if (recipe.kind !== 'accelerometer' || !recipe.store) throw new Error('Only a store that takes a block has a mark.');
  return storeCapacity(recipe.store) - MARK_BYTES;
}

/** A block that fills the store takes the mark's place as it is written, and then serves as well. */
export async function holdsMark(context: StoreContext, mark: Uint8Array): Promise<boolean> {
  const at = markAt(context);
  const { block } = context.journal;
  const look = async (): Promise<boolean> =>
    (await context.store.read(MARK_BYTES, at)).every((byte, i) => byte === mark[i] || byte === block?.[at + i]);
  // One bad read must not condemn a unit.
  return (await look()) || look();
}

export async function requireMark(context: Context, code: 'unit-changed' | 'wrong-serial'): Promise<void> {
  const { store, journal, run } = context;
  if (!store || !journal.mark || (await holdsMark({ ...context, store }, Buffer.from(journal.mark, 'hex')))) return;
  throw new SpokenError(code, phrase('run.unitSocketNot', { serial: run.serial }));
}

export async function requireSameUnit(context: Context): Promise<void> {
  await context.sensor.requireUndisturbed();
  await requireMark(context, 'unit-changed');
}
