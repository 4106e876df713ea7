import { hex } from '@/hardware/bus';
import type { BeforeWriting } from '@/hardware/stores/store';
import { phrase } from '../../core/phrase';
import { SpokenError } from '../../core/spoken';
import type { StoreContext } from './context';
import { persist } from './persist';

export type WriteCounter = BeforeWriting & {
  /** It refused the first time that it was asked, so the store has sent nothing to the unit. */
  forbadeAll: boolean;
};

/**
 * MTP wears out and does not count its writes, so the records do. A write is counted before it is made. That is one more
 * wait for the database, so the gates are asked again after it, and `requireUnit` checks the unit again.
 */
export function countWrites(
  context: StoreContext,
  moment: 'write' | 'lock',
  requireUnit: () => Promise<void>,
): WriteCounter {
  const { journal, dialogue } = context;
  const { store } = context.recipe;
  const budget = store && 'writeBudget' in store ? store.writeBudget : Infinity;
  const count: BeforeWriting = async (addresses) => {
    const own = journal.mtpWrites;
    const made = [...(await persist(dialogue, () => context.earlierWrites(journal.chipId))), ...own];
    const spent = addresses.find((address) => made.filter((one) => one === address).length >= budget);
    if (spent !== undefined) {
      throw new SpokenError('worn-out', phrase('run.mtpWordHad', { spent: hex(spent, 4), budget }));
    }
    try {
      await journal.commit({ mtpWrites: [...own, ...addresses] }, () => context.requireGates(moment));
      await requireUnit();
    } catch (error) {
      // These words will not be written after all, so they must not use up the unit's budget.
      journal.note({ mtpWrites: own });
      throw error;
    }
  };
  let asked = 0;
  const counter: WriteCounter = Object.assign(
    async (addresses: number[]) => {
      counter.forbadeAll = asked++ === 0;
      await count(addresses);
      counter.forbadeAll = false;
    },
    { forbadeAll: false },
  );
  return counter;
}
