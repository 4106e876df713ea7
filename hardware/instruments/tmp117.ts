import { z } from 'zod';
import type { Clock } from '@/lib/core/clock';
import type { PlumblineError } from '@/lib/core/errors';
import { fixed, phrase, type Phrase } from '@/lib/core/phrase';
import { SpokenError } from '@/lib/core/spoken';
import { addressSchema, hex, viewOf, type I2cBus } from '../bus';
import type { Thermometer } from './thermometer';

const REGISTER = { temperature: 0x00, configuration: 0x01, eepromUnlock: 0x04, offset: 0x07, deviceId: 0x0f };
const DEVICE_ID = 0x0117;
/** The top four bits of the id are the revision. */
const DEVICE_ID_MASK = 0x0fff;
/** Continuous, eight averages, once a second: the factory setting. */
const CONFIGURATION = 0x0220;
const CONFIGURATION_MASK = 0x0fe0;
const EEPROM_UNLOCKED = 0x8000;
const NO_CONVERSION_YET = 0x8000;
const ABSENT = 0xffff;
const COUNTS_PER_C = 128;
const FIRST_CONVERSION_DEADLINE_MS = 1500;

export const tmp117Schema = z.strictObject({
  part: z.literal('tmp117'),
  address: addressSchema([0x48, 0x49, 0x4a, 0x4b]),
});
export type Tmp117Settings = z.infer<typeof tmp117Schema>;

export const isTmp117 = async (bus: I2cBus, address: number): Promise<boolean> =>
  (viewOf(await bus.readFast(address, REGISTER.deviceId, 2)).getUint16(0) & DEVICE_ID_MASK) === DEVICE_ID;

export class Tmp117 implements Thermometer {
  private readonly address: number;
  private readonly bus: I2cBus;

  constructor(
    { bus }: { bus: I2cBus },
    settings: Tmp117Settings,
    private readonly clock: Clock,
  ) {
    this.bus = bus;
    this.address = Number(settings.address);
  }

  async identify(): Promise<void> {
    await this.requirePresent();
    const id = await this.get(REGISTER.deviceId);
    if ((id & DEVICE_ID_MASK) !== DEVICE_ID)
      throw this.fault(phrase('instrument.idNot', { id: hex(id, 4), deviceId: hex(DEVICE_ID, 4) }));
    const offset = await this.get(REGISTER.offset);
    if (offset !== 0) throw this.fault(phrase('instrument.offsetCStored', { offset: fixed(toCelsius(offset), 2) }));
    if (((await this.get(REGISTER.configuration)) & CONFIGURATION_MASK) === CONFIGURATION) return;
    if ((await this.get(REGISTER.eepromUnlock)) & EEPROM_UNLOCKED) {
      throw this.fault(phrase('instrument.eepromUnlockedSetting'));
    }
    await this.bus.write(this.address, [REGISTER.configuration, CONFIGURATION >> 8, CONFIGURATION & 0xff]);
  }

  async readCelsius(): Promise<number> {
    const deadline = this.clock.now() + FIRST_CONVERSION_DEADLINE_MS;
    for (;;) {
      const word = await this.get(REGISTER.temperature);
      // FFFF is both -0.008 °C and what an absent part reads as.
      if (word === ABSENT) await this.requirePresent();
      if (word !== NO_CONVERSION_YET) return toCelsius(word);
      if (this.clock.now() > deadline) throw this.fault(phrase('instrument.noConversion'));
      await this.clock.sleep(25);
    }
  }

  /** One command, because the part resets its interface if SCL stays low for 20 ms between USB round trips. */
  private async get(register: number): Promise<number> {
    return viewOf(await this.bus.readFast(this.address, register, 2)).getUint16(0);
  }

  private async requirePresent(): Promise<void> {
    if (!(await this.bus.probe(this.address))) throw this.fault(phrase('bus.doesNotAnswer'));
  }

  private fault(what: Phrase): PlumblineError {
    return new SpokenError('thermometer', phrase('instrument.thermometerTmp117', { address: hex(this.address), what }));
  }
}

const toCelsius = (word: number): number => ((word << 16) >> 16) / COUNTS_PER_C;
