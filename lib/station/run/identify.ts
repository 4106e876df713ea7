import type { SelfTest } from '@/hardware/sensors/sensor';
import { findBlock, type Block } from '../../calibration/block';
import { PlumblineError } from '../../errors';
import { say } from '../../language/say';
import type { Measurement } from '../../records/run';
import type { Context, RunContext } from './context';
import type { Dialogue } from '../socket/dialogue';
import { requireMark } from './same-unit';
import { selfTestMeasurements } from '../methods/measurements';
import { NOT_STILL_MS } from '../capture/patience';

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
export async function identify(context: RunContext): Promise<string | null> {
  await context.sensor.identify();
  await context.thermometer?.identify();
  const note = await inspectStore(context);
  await requireMark(context, 'wrong-serial');
  return note;
}

export async function inspectStore(context: RunContext): Promise<string | null> {
  const { run, store } = context;
  if (!store) return null;
  const look = async (): Promise<{ blank: boolean; block: Block | null }> => {
    const blank = new Set(await store.read(GLANCE_BYTES)).size === 1;
    return { blank, block: blank ? null : findBlock(await store.read()) };
  };
  // One bad read must not hide another serial's block.
  const first = await look();
  const { blank, block } = first.block ? first : await look();
  const locked = await store.isLocked();

  if (block && block.serial !== run.serial) {
    const holds = `holds ${locked ? 'the locked' : 'a'} block of ${block.serial}`;
    throw new PlumblineError('wrong-serial', `The label says ${run.serial}, but the unit in the socket ${holds}.`);
  }
  if (run.golden) return null;
  requireUnlocked(context, locked, block !== null);
  if (blank) return null;
  return block
    ? say('It holds an earlier block, unlocked. A pass replaces it.')
    : say('It holds a half-written block or other data, unlocked. A pass replaces it.');
}

export function requireUnlocked({ run, earlierLock }: Context, locked: boolean, whole: boolean): void {
  const when = earlierLock && `on ${earlierLock.startedAt.slice(0, 10)} at station ${earlierLock.station}`;
  if (locked) {
    const sound = earlierLock?.outcome === 'pass' ? `was calibrated ${when}` : 'its run did not pass. Do not ship it';
    const history = !whole ? 'holds no valid block. Do not ship it' : when ? sound : 'has no lock in these records';
    throw new PlumblineError('already-locked', `This unit is already locked, and ${history}.`);
  }
  if (when) {
    const clash = `${run.serial} was locked ${when}, but the unit in the socket is not locked`;
    throw new PlumblineError('wrong-serial', `${clash}. Two units may carry the same label.`);
  }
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
      const figures = `it moves by ${movedMg.toFixed(0)} mg, and the limit is ${STEADY_MG} mg`;
      throw new PlumblineError('not-still', `The unit was never still for its self-test: ${figures}.`);
    } else dialogue.working('Put the unit down for its self-test');
    await dialogue.pause(0);
  }
}
