import { MARK_BYTES } from '@/hardware/stores/store';
import { phrase } from '../../language/phrase';
import { SpokenError } from '../../language/spoken';
import type { RunContext } from './context';
import { holdsMark, isMark, markAt, markFrom } from './same-unit';
import { countWrites } from './write';

/** Gives the unit a mark, and the record the same. A unit that has one keeps it, so MTP is written once in its life. */
export async function markUnit(given: RunContext): Promise<void> {
  const { run, store, sensor, journal } = given;
  if (!store || run.golden || journal.mark || journal.chipId) return;
  const context = { ...given, store };
  const write = async (): Promise<string> => {
    await journal.commit({});
    await sensor.requireUndisturbed();
    const found = await store.read(MARK_BYTES, markAt(context));
    const mark = markFrom(isMark(found) ? found : Buffer.from(run.runId.slice(0, 8), 'hex'));
    if (!isMark(found)) await store.write(mark, countWrites(context), markAt(context));
    if (!(await holdsMark(context, mark))) throw new SpokenError('read-back', phrase('run.memoryDoesNot'));
    await sensor.requireUndisturbed();
    return mark.toString('hex');
  };
  journal.note({ mark: await journal.step('mark', write, String) });
}
