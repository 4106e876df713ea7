import type { SelfTest } from '@/hardware/sensors/sensor';
import { fixed, phrase, type Phrase, type Values } from '../../language/phrase';
import { SpokenError } from '../../language/spoken';
import type { Measurement, RunSummary } from '../../records/run';
import { NOT_STILL_MS } from '../capture/patience';
import { findAnyBlock } from '../methods/blocks';
import { selfTestMeasurements } from '../methods/measurements';
import type { Dialogue } from '../socket/dialogue';
import type { Context, RunContext } from './context';
import { persist } from './journal';
import { askChipId, requireKnownUnit } from './same-unit';

/** The smallest shift limit is some tens of mg, so movement must stay well below that. */
const STEADY_MG = 12;
/** A knock can spoil one self-test unseen. A dead sensor fails them all. */
const SELF_TEST_TRIES = 3;

/** Enough to tell a blank memory without reading all of it, which is slow over MTP. */
const GLANCE_BYTES = 12;

/**
 * Stops the run unless the right parts answer and the unit is free to take this serial's block.
 * Gives what the operator should know of a memory that is not blank.
 */
export async function identify(context: RunContext): Promise<Phrase | null> {
  await context.sensor.identify();
  await context.thermometer?.identify();
  const note = await inspectStore(context);
  await requireKnownUnit(context, 'wrong-serial');
  await bindChip(context);
  return note;
}

/** From here on, the record belongs to this chip. */
async function bindChip(context: RunContext): Promise<void> {
  const { run, journal, dialogue } = context;
  const chipId = journal.chipId ?? (await askChipId(context));
  if (!chipId) return;
  const other = await persist(dialogue, () => context.otherSerialOf(chipId));
  const { serial } = run;
  if (other) throw new SpokenError('wrong-serial', phrase('run.labelSaysButChip', { serial, chipId, other }));
  journal.note({ chipId });
}

export async function inspectStore(context: RunContext): Promise<Phrase | null> {
  const { run, recipe, store } = context;
  if (!store) return null;
  const look = async (): Promise<{ blank: boolean; block: { serial: string | null } | null }> => {
    const blank = new Set(await store.read(GLANCE_BYTES)).size === 1;
    return { blank, block: blank ? null : findAnyBlock(recipe, await store.read()) };
  };
  // One bad read must not hide another serial's block.
  const first = await look();
  const { blank, block } = first.block ? first : await look();
  const locked = await store.isLocked();

  if (block?.serial && block.serial !== run.serial) {
    const { serial } = run;
    const other = block.serial;
    throw new SpokenError(
      'wrong-serial',
      locked ? phrase('run.labelSaysBut', { serial, other }) : phrase('run.labelSaysButUnit', { serial, other }),
    );
  }
  if (run.golden) return null;
  requireUnlocked(context, locked, block !== null);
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

export function requireUnlocked({ earlierLock }: Context, locked: boolean, whole: boolean): void {
  if (locked) throw new SpokenError('already-locked', lockHistory(earlierLock, whole));
  if (!earlierLock) return;
  throw new SpokenError('wrong-serial', phrase('run.lockedStationBut', placeOf(earlierLock)));
}

/** A part with no self-test gives no measurements. */
export async function selfTest({ recipe, sensor, dialogue, journal }: RunContext): Promise<Measurement[]> {
  const limits = 'selfTestMg' in recipe.limits && recipe.limits.selfTestMg;
  const test = sensor.selfTest?.bind(sensor);
  return limits && test ? journal.step('self-test', () => testUntilStill(test, limits, dialogue)) : [];
}

async function testUntilStill(
  test: () => Promise<SelfTest>,
  limits: Parameters<typeof selfTestMeasurements>[0],
  dialogue: Dialogue,
): Promise<Measurement[]> {
  const deadline = dialogue.clock.now() + NOT_STILL_MS;
  for (let tries = 0; ;) {
    const { shiftMg, movedMg } = await test();
    if (movedMg <= STEADY_MG) {
      const measurements = selfTestMeasurements(limits, shiftMg);
      if (++tries === SELF_TEST_TRIES || measurements.every(({ passed }) => passed)) return measurements;
    } else if (dialogue.clock.now() > deadline) {
      throw new SpokenError(
        'not-still',
        phrase('run.unitNeverStill', { movedMg: fixed(movedMg, 0), steadyMg: STEADY_MG }),
      );
    } else dialogue.working('run.putUnitDown');
    await dialogue.pause(0);
  }
}
