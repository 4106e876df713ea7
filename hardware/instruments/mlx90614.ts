import { crc8 } from 'crc';
import { z } from 'zod';
import type { Clock } from '@/lib/core/clock';
import { phrase } from '@/lib/core/phrase';
import { SpokenError } from '@/lib/core/spoken';
import { hex, type I2cBus } from '../bus';
import type { Thermometer } from './thermometer';

const OBJECT_TEMPERATURE = 0x07;
const ERROR_FLAG = 0x8000;
const KELVIN_PER_COUNT = 0.02;
const ZERO_C = 273.15;
/** Together longer than the quarter of a second that it takes to start. */
const TRIES = 4;
const RETRY_MS = 100;

export const mlx90614Schema = z.strictObject({
  part: z.literal('mlx90614'),
  address: z
    .string()
    .regex(/^0x(0[89a-f]|[1-6][0-9a-f]|7[0-7])$/i, 'must be from 0x08 to 0x77')
    .default('0x5A'),
});

/** The temperature of what an MLX90614 looks at, by SMBus. */
export class Mlx90614 implements Thermometer {
  private readonly address: number;

  constructor(
    private readonly wiring: { bus: I2cBus },
    settings: z.infer<typeof mlx90614Schema>,
    private readonly clock: Clock,
  ) {
    this.address = Number(settings.address);
  }

  /** It has no id. A right checksum shows what it is. */
  async identify(): Promise<void> {
    await this.readCelsius();
  }

  async readCelsius(): Promise<number> {
    const { address, wiring } = this;
    for (let tries = 1; ; tries++) {
      // One command, because the part resets its interface if SCL stays low for 27 ms between USB round trips.
      const [low, high, checksum] = await wiring.bus.readFast(address, OBJECT_TEMPERATURE, 3);
      const word = (high << 8) | low;
      const whole =
        crc8(Uint8Array.of(address << 1, OBJECT_TEMPERATURE, (address << 1) | 1, low, high).buffer) === checksum;
      if (whole && !(word & ERROR_FLAG)) return word * KELVIN_PER_COUNT - ZERO_C;
      if (tries < TRIES) {
        await this.clock.sleep(RETRY_MS);
        continue;
      }
      const what = !(await wiring.bus.probe(address))
        ? phrase('bus.doesNotAnswer')
        : whole
          ? phrase('instrument.flagsReadingError')
          : phrase('instrument.givesWrongChecksum');
      throw new SpokenError('thermometer', phrase('instrument.thermometerMlx90614', { address: hex(address), what }));
    }
  }
}
