import type { Programmer } from '@/hardware/stores/store';
import { phrase, type Phrase } from '../../core/phrase';
import { spoken, SpokenError } from '../../core/spoken';
import type { Measurement } from '../../records/run';
import type { Context, StoreContext } from './context';
import { inspectStore } from './inspect-store';
import { persist } from './persist';
import { prepareUnit } from './programmer';
import { askChipId, readMark, requireKnownUnit, requireSameUnit } from './same-unit';
import { selfTest } from './self-test';

const withNote = { found: (note: Phrase | null) => ({ note }) };

/**
 * The first step for every kind of sensor. It stops the run unless the right parts answer and the unit is free to take this
 * serial's block. It leaves the sensor started, and gives the measurements of its self-test.
 */
export async function identify(context: Context): Promise<Measurement[]> {
  const { sensor, store, thermometer, journal, dialogue } = context;
  dialogue.working('run.checkingUnit');
  const programmer = store?.programmer;
  const prepared =
    programmer && (await journal.step('prepare', () => prepare({ ...context, store }, programmer), withNote));
  await journal.step('identify', async () => {
    await sensor.identify();
    await thermometer?.identify();
  });
  const selfTested = await selfTest(context);

  // A programmer cannot be asked once the sensor has started, so the wait for the self-test is made good now.
  if (programmer && store.chipId && selfTested.length > 0)
    await requireKnownUnit(context, 'unit-changed').then(() => sensor.identify());

  // Nothing that is read before the unit is pinned down counts, since another could still take its place.
  await sensor.start();
  const note = await journal.step('recognise', () => recognise(context), withNote);
  dialogue.update(spoken('note', prepared ?? note));
  journal.note({ measurements: selfTested });
  return selfTested;
}

async function prepare(context: StoreContext, programmer: Programmer): Promise<Phrase | null> {
  const note = await prepareUnit(context, programmer);
  const chipId = await context.store.chipId?.();
  if (!chipId) return note;
  await bind(context, { chipId, mark: null });
  await requireKnownUnit(context, 'unit-changed');
  return note;
}

/** Holds the unit's memory, chip id and mark to the label and the records. */
async function recognise(context: Context): Promise<Phrase | null> {
  const { store, journal } = context;
  if (store?.programmer) {
    const chipId = !store.chipId && (await context.sensor.chipId?.());
    if (chipId) await bind(context, { chipId, mark: null });
    return null;
  }
  const chipId = (await askChipId(context)) ?? null;
  const note = await inspectStore(context);
  await requireKnownUnit(context, 'wrong-serial');
  const mark = chipId || journal.mark ? null : await readMark(context);
  if (!chipId && !mark) return note;
  await bind(context, { chipId, mark });
  await requireSameUnit(context);
  return note;
}

/** From here on, the record belongs to this chip. */
async function bind(context: Context, unit: { chipId: string | null; mark: string | null }): Promise<void> {
  const { run, journal, dialogue } = context;
  const { chipId } = unit;
  if (journal.chipId && journal.chipId !== chipId)
    throw new SpokenError('wrong-serial', phrase('run.unitSocketNot', { serial: run.serial }));
  const other = await persist(dialogue, () => context.otherSerialOf(unit));
  if (other) {
    const labels = { serial: run.serial, chipId, other: other.serial };
    throw new SpokenError(
      'wrong-serial',
      phrase(other.parked ? 'identity.parkedAsOther' : 'run.labelSaysButChip', labels),
    );
  }
  if (chipId) journal.note({ chipId });
}
