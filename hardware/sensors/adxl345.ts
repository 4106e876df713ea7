import { z } from 'zod';
import { vec3, type Vec3 } from '@/lib/calibration/maths/vector';
import type { Clock } from '@/lib/clock';
import { addressSchema, viewOf, type I2cBus } from '../bus';
import { Registers } from './registers';
import { runSelfTest } from './self-test';
import { digitalScale, type Samples, type SelfTest, type Sensor, type SensorScale } from './sensor';

const REGISTER = {
  id: 0x00,
  offsetX: 0x1e,
  rate: 0x2c,
  power: 0x2d,
  format: 0x31,
  data: 0x32,
  fifoControl: 0x38,
  fifoStatus: 0x39,
};
const PART_ID = 0xe5;
const MEASURE = 0x08;
const FORMAT = { selfTest: 0x80, fullResolution: 0x08 };
const FIFO = { bypass: 0x00, stream: 0x80, countMask: 0x3f, depth: 33 };
const RATE_CODES = { 50: 0x09, 100: 0x0a, 200: 0x0b };
const RANGES_G = [2, 4, 8, 16] as const;
const COUNTS_PER_G = 256;
/** At 100 Hz. It goes with the root of the rate. */
const NOISE_MG = 2.9;
const BOOT_MS = 2;
const SELF_TEST = { mode: { rangeG: 16, rateHz: 100 }, skip: 4, count: 16 } as const;

/** Always in full resolution. Each sample is a round trip of its own, which rules out the higher rates. */
export const adxl345Schema = z.strictObject({
  part: z.literal('adxl345'),
  address: addressSchema([0x1d, 0x53]),
  rangeG: z.literal(RANGES_G),
  rateHz: z.literal([50, 100, 200]),
});
export type Adxl345Settings = z.infer<typeof adxl345Schema>;
type Mode = Pick<Adxl345Settings, 'rangeG' | 'rateHz'>;

export const adxl345Scale = ({ rangeG, rateHz }: Mode): SensorScale =>
  digitalScale(10 + RANGES_G.indexOf(rangeG), COUNTS_PER_G, rateHz, true, NOISE_MG * Math.sqrt(rateHz / 100));

export class Adxl345 implements Sensor {
  readonly showsSwaps = true;
  private readonly registers: Registers;

  constructor(
    { bus }: { bus: I2cBus },
    private readonly settings: Adxl345Settings,
    private readonly clock: Clock,
  ) {
    this.registers = new Registers(bus, 'ADXL345', settings.address);
  }

  /** It has no reset, so its offsets are cleared one by one. */
  async identify(): Promise<void> {
    await this.clock.sleep(BOOT_MS);
    await this.registers.requireId(REGISTER.id, PART_ID);
    for (const axis of [0, 1, 2]) await this.registers.set(REGISTER.offsetX + axis, 0);
  }

  selfTest(): Promise<SelfTest> {
    const { mode, skip, count } = SELF_TEST;
    const force = (on: boolean): Promise<void> => this.configure(mode, on);
    return runSelfTest(this, { scale: adxl345Scale(mode), skip, count, force }, this.clock);
  }

  start(): Promise<void> {
    return this.configure(this.settings, false);
  }

  /** A slow port cannot keep up with the FIFO. It then skips samples, which an average does not mind. */
  async read(): Promise<Samples> {
    const [status] = await this.registers.peek(REGISTER.fifoStatus);
    const samples: Vec3[] = [];
    if ((status & FIFO.countMask) > FIFO.depth) await this.requireUndisturbed();
    else
      while (samples.length < (status & FIFO.countMask)) {
        const data = viewOf(await this.registers.peek(REGISTER.data, 6));
        samples.push(vec3((axis) => data.getInt16(2 * axis, true)));
      }
    return { samples, overrun: false };
  }

  requireUndisturbed(): Promise<void> {
    return this.registers.requireKept(REGISTER.power, MEASURE);
  }

  private async configure({ rangeG, rateHz }: Mode, selfTest: boolean): Promise<void> {
    const { registers } = this;
    await registers.set(REGISTER.power, 0);
    // Standby keeps what is in the FIFO. Bypassing it empties it.
    await registers.write(REGISTER.fifoControl, FIFO.bypass);
    await registers.set(REGISTER.rate, RATE_CODES[rateHz]);
    await registers.set(
      REGISTER.format,
      FORMAT.fullResolution | RANGES_G.indexOf(rangeG) | (selfTest ? FORMAT.selfTest : 0),
    );
    await registers.set(REGISTER.fifoControl, FIFO.stream);
    await registers.set(REGISTER.power, MEASURE);
  }
}
