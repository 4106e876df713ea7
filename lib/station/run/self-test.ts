import type { SelfTest } from '@/hardware/sensors/sensor';
import { fixed, phrase } from '../../core/phrase';
import { SpokenError } from '../../core/spoken';
import type { Measurement } from '../../records/run';
import { NOT_STILL_MS } from '../capture/patience';
import { selfTestMeasurements } from '../methods/measurements';
import type { Context } from './context';

/** The smallest shift limit is some tens of mg, so movement must stay well below that. */
const STEADY_MG = 12;
/** A knock can spoil one self-test unseen. A dead sensor fails them all. */
const SELF_TEST_TRIES = 3;

/** A part with no self-test gives no measurements. */
export async function selfTest(context: Context): Promise<Measurement[]> {
  const { recipe, sensor, journal } = context;
  const limits = 'selfTestMg' in recipe.limits && recipe.limits.selfTestMg;
  const test = sensor.selfTest?.bind(sensor);
  return limits && test ? journal.step('self-test', () => testUntilStill(context, test, limits)) : [];
}

async function testUntilStill(
  { sensor, dialogue }: Context,
  test: () => Promise<SelfTest>,
  limits: Parameters<typeof selfTestMeasurements>[0],
): Promise<Measurement[]> {
  const deadline = dialogue.clock.now() + NOT_STILL_MS;
  for (let tries = 0; ;) {
    const { shiftMg, movedMg } = await test();
    const still = movedMg <= STEADY_MG;
    if (still) {
      const measurements = selfTestMeasurements(limits, shiftMg);
      if (++tries === SELF_TEST_TRIES || measurements.every(({ passed }) => passed)) return measurements;
    } else if (dialogue.clock.now() > deadline) {
      throw new SpokenError(
        'not-still',
        phrase('run.unitNeverStill', { movedMg: fixed(movedMg, 0), steadyMg: STEADY_MG }),
      );
    }
    // The sensor is started for the wait, so that a unit which is swapped meanwhile shows.
    await sensor.start();
    if (!still) dialogue.working('run.putUnitDown');
    await dialogue.pause(0);
    await sensor.requireUndisturbed();
  }
}
