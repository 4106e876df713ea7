import { phrase, type Phrase, type Values } from '../../core/phrase';
import { SpokenError } from '../../core/spoken';
import type { RunSummary } from '../../records/run';
import { findAnyBlock } from '../methods/blocks';
import type { Context, StoreContext } from './context';

/** Enough to tell a blank memory without reading all of it, which is slow over MTP. */
const GLANCE_BYTES = 12;

interface Contents {
  /** There is nothing in it that the operator should be told of. */
  blank: boolean;
  block: { serial: string | null } | null;
}

async function contentsOf({ recipe, store }: StoreContext): Promise<Contents> {
  // An angle sensor always holds a whole set of codes, and never a serial.
  if (recipe.kind === 'angle') return { blank: true, block: { serial: null } };
  const look = async (): Promise<Contents> => {
    const blank = new Set(await store.read(GLANCE_BYTES)).size === 1;
    return { blank, block: blank ? null : findAnyBlock(recipe, await store.read()) };
  };
  // One bad read must not hide another serial's block.
  const first = await look();
  return first.block ? first : look();
}

/** From one whole reading. A memory that its lock hides is taken to hold a block. */
export function contentsIn({ recipe }: Context, memory: Uint8Array | null): Contents {
  if (!memory || recipe.kind === 'angle') return { blank: false, block: { serial: null } };
  return { blank: new Set(memory).size === 1, block: findAnyBlock(recipe, memory) };
}

/** Throws unless the store is free to take this serial's block. Gives what the operator should know of one that is not blank. */
export async function inspectStore(context: Context): Promise<Phrase | null> {
  const { store } = context;
  return store && judgeContents(context, await contentsOf({ ...context, store }), await store.isLocked());
}

export function judgeContents(
  { run, earlierLock }: Context,
  { blank, block }: Contents,
  locked: boolean,
): Phrase | null {
  if (block?.serial && block.serial !== run.serial) {
    const labels = { serial: run.serial, other: block.serial };
    throw new SpokenError('wrong-serial', phrase(locked ? 'run.labelSaysBut' : 'run.labelSaysButUnit', labels));
  }
  if (run.golden) return null;
  if (locked) throw new SpokenError('already-locked', lockHistory(earlierLock, block !== null));
  if (earlierLock) throw new SpokenError('wrong-serial', phrase('run.lockedStationBut', placeOf(earlierLock)));
  if (blank) return null;
  return block ? phrase('run.holdsEarlierBlock') : phrase('run.holdsHalfWritten');
}

function lockHistory(earlier: RunSummary | null, whole: boolean): Phrase {
  if (!whole) return phrase('run.unitAlreadyLocked');
  if (!earlier) return phrase('run.unitAlreadyLockedNo');
  if (earlier.outcome !== 'pass') return phrase('run.unitAlreadyLockedRun');
  return phrase('run.unitAlreadyLockedCalibrated', placeOf(earlier));
}

const placeOf = ({ serial, startedAt, station }: RunSummary): Values => ({
  serial,
  day: startedAt.slice(0, 10),
  station,
});
