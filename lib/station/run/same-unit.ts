import { crc32 } from 'crc';
import { sameBytes } from '@/hardware/bus';
import { storeTraits } from '@/hardware/stores/catalogue';
import { MARK_BYTES } from '@/hardware/stores/store';
import { phrase } from '../../core/phrase';
import { SpokenError } from '../../core/spoken';
import type { Context, StoreContext } from './context';
import { inspectStore } from './inspect-store';
import { requireStillFree } from './programmer';

// The unit that is locked must be the unit that was measured. A digital sensor shows a swap by losing its settings, but only
// while it has power. A controller may give an id of its own. Otherwise the unit gets a mark in its store: four random bytes
// and their check.

/** Keeps blank memory from passing for a mark. */
const CHECK_START = 0x504c4d4b;

export function markFrom(nonce: Uint8Array): Buffer {
  const mark = Buffer.alloc(MARK_BYTES);
  mark.set(nonce.subarray(0, 4));
  mark.writeUInt32BE(crc32(mark.subarray(0, 4), CHECK_START), 4);
  return mark;
}

const placeOfMark = ({ recipe }: Context): number | null =>
  recipe.kind === 'accelerometer' && recipe.store ? storeTraits(recipe.store).markAt : null;

export function markAt(context: Context): number {
  const at = placeOfMark(context);
  if (at === null) throw new Error('This store has no place for a mark.');
  return at;
}

/** The mark that the unit in the socket holds, in hexadecimal. Null if it has none. */
export async function readMark(context: Context): Promise<string | null> {
  const at = placeOfMark(context);
  const found = at === null ? undefined : await context.store?.read(MARK_BYTES, at);
  return found && sameBytes(found, markFrom(found)) ? Buffer.from(found).toString('hex') : null;
}

export const askChipId = async ({ sensor, store }: Context): Promise<string | undefined> =>
  // A programmer's id goes first, since it can still be asked when the console is gone.
  (store?.programmer && store.chipId?.()) ?? (await sensor.chipId?.()) ?? store?.chipId?.();

/** A block that fills the store takes the mark's place as it is written, and then serves as well. */
export async function holdsMark(context: StoreContext, mark: Uint8Array): Promise<boolean> {
  const at = markAt(context);
  const { block } = context.journal;
  const look = async (): Promise<boolean> =>
    (await context.store.read(MARK_BYTES, at)).every((byte, i) => byte === mark[i] || byte === block?.[at + i]);
  // One bad read must not condemn a unit.
  return (await look()) || look();
}

/** Throws if the chip's id or the mark differs. Passes if the run has neither. */
export async function requireKnownUnit(context: Context, code: 'unit-changed' | 'wrong-serial'): Promise<void> {
  const { store, journal, run } = context;
  const same = journal.chipId
    ? journal.chipId === (await askChipId(context))
    : !store || !journal.mark || (await holdsMark({ ...context, store }, Buffer.from(journal.mark, 'hex')));
  if (!same) throw new SpokenError(code, phrase('run.unitSocketNot', { serial: run.serial }));
}

/** The one identity check, for every kind of sensor and store. Once a programmer is at work, only its id can be asked. */
export async function requireSameUnit(context: Context): Promise<void> {
  const { sensor, store, journal } = context;
  if (!journal.unitWasReset) await sensor.requireUndisturbed();
  if (!journal.unitWasReset || store?.chipId) await requireKnownUnit(context, 'unit-changed');
  journal.unitWasReset = Boolean(store?.programmer);
}

/** A unit that shows no swap may have been away during a wait, and have been written elsewhere. So its store is read again. */
export async function requireUnitToWrite(context: Context): Promise<void> {
  await requireSameUnit(context);
  const { sensor, store } = context;
  if (store?.programmer) await requireStillFree({ ...context, store }, store.programmer);
  else if (!sensor.showsSwaps) await inspectStore(context);
}
