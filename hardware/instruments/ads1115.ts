import { z } from 'zod';
import type { Clock } from '@/lib/core/clock';
import { isPlumblineError, type PlumblineError } from '@/lib/core/errors';
import { phrase, type Phrase } from '@/lib/core/phrase';
import { SpokenError } from '@/lib/core/spoken';
import { addressSchema, hex, viewOf, type I2cBus } from '../bus';

const REGISTER = { result: 0x00, configuration: 0x01 };
const CONFIGURATION = {
  start: 0x8000,
  againstGround: 0x4000,
  inputShift: 12,
  range4V: 0x0200,
  single: 0x0100,
  fastest: 0x00e0,
  noComparator: 0x0003,
};
const FULL_SCALE_V = 4.096;
/** At 860 samples a second, less 10 %. */
const CONVERSION_MS = 1.3;
const POLLS = 10;

export const ads1115Schema = z.strictObject({
  part: z.literal('ads1115'),
  address: addressSchema([0x48, 0x49, 0x4a, 0x4b]),
});

export interface Conversion {
  volts: number;
  /** When it began, by the run's clock. */
  ms: number;
}

export class Ads1115 {
  private readonly address: number;

  constructor(
    private readonly bus: I2cBus,
    settings: z.infer<typeof ads1115Schema>,
    private readonly clock: Clock,
  ) {
    this.address = Number(settings.address);
  }

  async convert(input: 0 | 1 | 2 | 3): Promise<Conversion> {
    const { start, againstGround, inputShift, range4V, single, fastest, noComparator } = CONFIGURATION;
    const word = start | againstGround | (input << inputShift) | range4V | single | fastest | noComparator;
    await this.bus.write(this.address, [REGISTER.configuration, word >> 8, word & 0xff]).catch((error: unknown) => {
      throw isPlumblineError(error, 'no-answer') ? this.fault('no-answer', phrase('bus.doesNotAnswer')) : error;
    });
    const ms = this.clock.now();
    // It has no id register. Getting the setting back, with the start bit set again, shows that it is an ADS1115 and done.
    for (let poll = 0; poll < POLLS; poll++) {
      await this.clock.sleep(CONVERSION_MS);
      if ((await this.get(REGISTER.configuration)).getUint16(0) !== word) continue;
      return { volts: ((await this.get(REGISTER.result)).getInt16(0) * FULL_SCALE_V) / 0x8000, ms };
    }
    throw this.fault('wrong-part', phrase('instrument.neverFinishesConversion'));
  }

  private async get(register: number): Promise<DataView> {
    return viewOf(await this.bus.readFast(this.address, register, 2));
  }

  private fault(code: 'no-answer' | 'wrong-part', what: Phrase): PlumblineError {
    return new SpokenError(code, phrase('instrument.adcAds1115', { address: hex(this.address), what }));
  }
}
