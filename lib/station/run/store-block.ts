import { phrase } from '../../core/phrase';
import { SpokenError } from '../../core/spoken';
import type { StoreContext } from './context';
import { lockBlock } from './lock';
import { writeBlock, type Recheck } from './write';

const CONFIRM_POLL_MS = 50;
const CONFIRM_TIMEOUT_MS = 600_000;

/** Takes a unit that has passed as far as its recipe's lock policy goes. */
export async function storeBlock(context: StoreContext, block: Uint8Array, recheck: Recheck): Promise<void> {
  const { recipe, store, journal } = context;
  const verified = await writeBlock(context, block, recheck);
  if (!store.lock || context.run.pilot)
    return journal.step('no-lock', () => undefined, { given: { because: store.lock ? 'pilot' : 'memory' } });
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
