import { phrase, type Phrase } from '../../language/phrase';
import { spoken, SpokenError } from '../../language/spoken';
import type { Measurement } from '../../records/run';
import type { Context } from './context';
import { inspectStore } from './inspect-store';
import { persist } from './persist';
import { askChipId, readMark, requireKnownUnit, requireSameUnit } from './same-unit';
import { selfTest } from './self-test';

/**
 * The first step for every kind of sensor. It stops the run unless the right parts answer and the unit is free to take this
 * serial's block. It leaves the sensor started, and gives the measurements of its self-test.
 */
export async function identify(context: Context): Promise<Measurement[]> {
  const { sensor, thermometer, journal, dialogue } = context;
  dialogue.working('run.checkingUnit');
  await journal.step('identify', async () => {
    await sensor.identify();
    await thermometer?.identify();
  });
  const selfTested = await selfTest(context);

  // Nothing that is read before the unit is pinned down counts, since another could still take its place.
  await sensor.start();
  const note = await journal.step('recognise', () => recognise(context), { found: (note) => ({ note }) });
  dialogue.update(spoken('note', note));
  journal.note({ measurements: selfTested });
  return selfTested;
}

/** Holds the unit's memory, chip id and mark to the label and the records. From here on, the record belongs to this chip. */
async function recognise(context: Context): Promise<Phrase | null> {
  const { run, journal, dialogue } = context;
  const chipId = (await askChipId(context)) ?? null;
  const note = await inspectStore(context);
  await requireKnownUnit(context, 'wrong-serial');
  const mark = chipId || journal.mark ? null : await readMark(context);
  if (!chipId && !mark) return note;

  const other = await persist(dialogue, () => context.otherSerialOf({ chipId, mark }));
  if (other) {
    const labels = { serial: run.serial, chipId, other: other.serial };
    throw new SpokenError(
      'wrong-serial',
      phrase(other.parked ? 'identity.parkedAsOther' : 'run.labelSaysButChip', labels),
    );
  }
  if (chipId) journal.note({ chipId });
  await requireSameUnit(context);
  return note;
}
