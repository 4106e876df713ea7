import { z } from 'zod';
import { vec3 } from '@/lib/calibration/maths/vector';
import type { Clock } from '@/lib/clock';
import { addressSchema, viewOf, type I2cBus } from '../bus';
import { Registers } from './registers';
import { runSelfTest } from './self-test';
import { digitalScale, type Samples, type SelfTest, type Sensor, type SensorScale } from './sensor';

const REGISTER = { whoAmI: 0x0f, control1: 0x20, control2: 0x21, control4: 0x23, status: 0x27 };
/** Without this bit in its number, a register is read again and again. */
const BURST = 0x80;
const PART_ID = 0x32;
const CONTROL1 = { normalPower: 0x20, rateShift: 3, allAxes: 0x07 };
const CONTROL4 = { blockUpdate: 0x80, rangeShift: 4, selfTest: 0x02 };
const NEW_SAMPLE = 0x08;
const RATES_HZ = [50, 100, 400, 1000] as const;
/** The nominal scale is ST's: 1, 2 and 3.9 mg a count. Linux's driver takes 1024 counts a g at ±2 g. */
const RANGES = { 2: { code: 0, perG: 1000 }, 4: { code: 1, perG: 500 }, 8: { code: 3, perG: 1000 / 3.9 } };
const BOOT_MS = 5;
const NOISE_MG_PER_ROOT_HZ = 0.218;
/** ST's procedure: at ±2 g and 50 Hz, wait, drop a sample and average five. */
const SELF_TEST = { mode: { rangeG: 2, rateHz: 50 }, settleMs: 200, skip: 1, count: 5 } as const;

export const lis331Schema = z.strictObject({
  part: z.literal('lis331dlh'),
  address: addressSchema([0x18, 0x19]),
  rangeG: z.literal([2, 4, 8]),
  rateHz: z.literal(RATES_HZ),
});
export type Lis331Settings = z.infer<typeof lis331Schema>;
type Mode = Pick<Lis331Settings, 'rangeG' | 'rateHz'>;

export const lis331Scale = ({ rangeG, rateHz }: Mode): SensorScale =>
  digitalScale(12, RANGES[rangeG].perG, rateHz, false, NOISE_MG_PER_ROOT_HZ * Math.sqrt(rateHz / 2));

const control1Of = ({ rateHz }: Mode): number =>
  CONTROL1.normalPower | (RATES_HZ.indexOf(rateHz) << CONTROL1.rateShift) | CONTROL1.allAxes;

export class Lis331 implements Sensor {
  readonly showsSwaps = true;
  private readonly registers: Registers;

  constructor(
    { bus }: { bus: I2cBus },
    private readonly settings: Lis331Settings,
    private readonly clock: Clock,
  ) {
    this.registers = new Registers(bus, 'LIS331DLH', settings.address);
  }

  /** It has no reset and no offset registers, so all that can colour a sample is set each time instead. */
  async identify(): Promise<void> {
    await this.clock.sleep(BOOT_MS);
    await this.registers.requireId(REGISTER.whoAmI, PART_ID);
  }

  selfTest(): Promise<SelfTest> {
    const { mode, settleMs, skip, count } = SELF_TEST;
    const force = (on: boolean): Promise<void> => this.configure(mode, on).then(() => this.clock.sleep(settleMs));
    return runSelfTest(this, { scale: lis331Scale(mode), skip, count, force }, this.clock);
  }

  async start(): Promise<void> {
    await this.configure(this.settings, false);
    // The sample that waits may be from the mode before.
    await this.read();
  }

  async read(): Promise<Samples> {
    const bytes = await this.registers.peek(REGISTER.status | BURST, 7);
    const gone = bytes.every((byte) => byte === 0xff);
    if (gone) await this.requireUndisturbed();
    const sample = vec3((axis) => viewOf(bytes).getInt16(1 + 2 * axis, true) >> 4);
    return { samples: !gone && bytes[0] & NEW_SAMPLE ? [sample] : [], overrun: false };
  }

  requireUndisturbed(): Promise<void> {
    return this.registers.requireKept(REGISTER.control1, control1Of(this.settings));
  }

  private async configure(mode: Mode, selfTest: boolean): Promise<void> {
    const range = RANGES[mode.rangeG].code << CONTROL4.rangeShift;
    await this.registers.set(REGISTER.control2, 0);
    await this.registers.set(REGISTER.control4, CONTROL4.blockUpdate | range | (selfTest ? CONTROL4.selfTest : 0));
    await this.registers.set(REGISTER.control1, control1Of(mode));
  }
}
