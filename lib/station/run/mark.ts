import { phrase } from '../../core/phrase';
import { SpokenError } from '../../core/spoken';
import type { Context } from './context';
import { holdsMark, markAt, markFrom, readMark, requireUnitToWrite } from './same-unit';
import { countWrites } from './wear';

/** Gives the unit a mark, and the record the same. A unit that has one keeps it, so MTP is written once in its life. */
export async function markUnit(given: Context): Promise<void> {
  const { run, store, journal } = given;
  if (!store || run.golden || journal.mark || journal.chipId) return;
  const context = { ...given, store };
  const write = async (): Promise<string> => {
    await journal.commit({}, () => context.requireGates('write'));
    await requireUnitToWrite(context);
    const found = await readMark(context);
    const mark = markFrom(Buffer.from(found ?? run.runId.slice(0, 8), 'hex'));
    const beforeWords = countWrites(context, 'write', () => requireUnitToWrite(context));
    if (!found) await store.write(mark, beforeWords, markAt(context));
    if (!(await holdsMark(context, mark))) throw new SpokenError('read-back', phrase('run.memoryDoesNot'));
    await requireUnitToWrite(context);
    return mark.toString('hex');
  };
  journal.note({ mark: await journal.step('mark', write, { found: (mark) => ({ mark }) }) });
}
