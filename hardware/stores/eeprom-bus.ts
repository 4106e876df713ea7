import type { Clock } from '@/lib/core/clock';
import { isPlumblineError } from '@/lib/core/errors';
import { phrase, type Phrase } from '@/lib/core/phrase';
import { SpokenError } from '@/lib/core/spoken';
import type { I2cBus } from '../bus';

// What every I²C EEPROM does alike.

export const EEPROM_ADDRESSES = [0x50, 0x51, 0x52, 0x53, 0x54, 0x55, 0x56, 0x57];
/** Five times the longest write of any. */
const BUSY_DEADLINE_MS = 50;

/** While it writes, the part ignores its own address. */
export async function untilEepromReady(bus: I2cBus, address: number, name: Phrase, clock: Clock): Promise<void> {
  const deadline = clock.now() + BUSY_DEADLINE_MS;
  for (;;) {
    const late = clock.now() > deadline;
    if (await bus.probe(address)) return;
    if (late) throw new SpokenError('no-answer', phrase('store.memoryDoesNot', { name }));
    await clock.sleep(1);
  }
}

export async function writeEeprom(bus: I2cBus, address: number, frame: number[], name: Phrase): Promise<void> {
  try {
    await bus.write(address, frame);
  } catch (error) {
    if (!isPlumblineError(error, 'no-answer')) throw error;
    throw new SpokenError('store', phrase('store.memoryRefusedWrite', { name }), { cause: error });
  }
}
