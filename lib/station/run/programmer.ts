import { isBlank, type Programmer } from '@/hardware/stores/store';
import { phrase, type Phrase } from '../../core/phrase';
import { SpokenError } from '../../core/spoken';
import { blockChanges } from '../../recipes/proof';
import type { StoreContext } from './context';
import { contentsIn, judgeContents } from './inspect-store';
import { persist } from './persist';

// A vendor's programmer resets the chip at every command, and a sensor cannot then show that its unit stayed in the socket.
// So it is used before the sensor is started, and not again until the poses are done.

/** Reads no more than it must, since each command takes a second or two. Null is a memory that its lock hides. */
async function readUnlessHidden(
  { store }: StoreContext,
  { lockHides }: Programmer,
  locked: boolean,
): Promise<Uint8Array | null> {
  return locked && lockHides ? null : store.read();
}

/** Loads the test firmware, and throws unless the memory is free for this serial. A locked unit keeps its firmware. */
export async function prepareUnit(context: StoreContext, programmer: Programmer): Promise<Phrase | null> {
  const { store, run, earlierLock } = context;
  // Some chips answer only once they are prepared.
  const early = await store.isLocked().catch(() => null);
  if (!early && (run.golden || !earlierLock)) await programmer.prepare?.();
  const locked = early ?? (await store.isLocked());
  const memory = await readUnlessHidden(context, programmer, locked);
  const note = judgeContents(context, contentsIn(context, memory), locked);
  return programmer.writeOnce && !run.golden && memory && !isBlank(memory) ? keepOwnBlock(context, memory) : note;
}

/** Write-once memory is never written again. But a block that an earlier run gave this unit can be judged as it stands. */
async function keepOwnBlock(context: StoreContext, memory: Uint8Array): Promise<Phrase> {
  const { recipe, journal, dialogue } = context;
  const writer = await persist(dialogue, () => context.writerOf(memory));
  if (!writer) throw new SpokenError('worn-out', phrase('tool.notBlank'));
  const changed = blockChanges(writer.recipeDefinition, recipe).filter((setting) => setting !== 'store');
  const parts = (one: typeof recipe): string =>
    one.kind === 'accelerometer' ? [one.thermal, one.compass, one.gyro].map(Boolean).join() : '';
  if (changed.length > 0 || parts(writer.recipeDefinition) !== parts(recipe))
    throw new SpokenError(
      'worn-out',
      phrase('tool.blockOfOtherRecipe', { recipe: writer.recipe, n: writer.recipeVersion }),
    );
  journal.ownBlockFrom = writer;
  return phrase('tool.ownBlockIsJudged');
}

/** Just before the write. What was read at the start may have been another unit's, if the programmer gives no id. */
export async function requireStillFree(context: StoreContext, programmer: Programmer): Promise<void> {
  const locked = await context.store.isLocked();
  const memory = await readUnlessHidden(context, programmer, locked);
  judgeContents(context, contentsIn(context, memory), locked);
  if (programmer.writeOnce && !context.journal.ownBlockFrom && memory && !isBlank(memory))
    throw new SpokenError('worn-out', phrase('tool.notBlank'));
}
