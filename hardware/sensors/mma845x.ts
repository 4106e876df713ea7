import { z } from 'zod';
import { vec3, type Vec3 } from '@/lib/calibration/maths/vector';
import type { Clock } from '@/lib/core/clock';
import { isPlumblineError } from '@/lib/core/errors';
import { phrase } from '@/lib/core/phrase';
import { SpokenError } from '@/lib/core/spoken';
import { addressSchema, viewOf, type I2cBus } from '../bus';
import { Registers } from './registers';
import { runSelfTest } from './self-test';
import { digitalScale, type Samples, type SelfTest, type Sensor, type SensorScale } from './sensor';

/** The FXOS8700CQ is an MMA8451Q with a magnetometer. With both on, its rate halves and the FIFO would part the two. */
const PARTS = {
  mma8451q: { id: 0x1a, bits: 14, fifo: true, selfTestRangeG: 4 },
  mma8452q: { id: 0x2a, bits: 12, fifo: false, selfTestRangeG: 4 },
  mma8453q: { id: 0x3a, bits: 10, fifo: false, selfTestRangeG: 4 },
  fxos8700cq: { id: 0xc7, bits: 14, fifo: false, selfTestRangeG: 2 },
} as const;
type Part = keyof typeof PARTS;

const REGISTER = {
  status: 0x00,
  data: 0x01,
  fifoSetup: 0x09,
  whoAmI: 0x0d,
  dataConfig: 0x0e,
  control1: 0x2a,
  control2: 0x2b,
  offsetX: 0x2f,
  magneticControl1: 0x5b,
};
const CONTROL1 = { active: 0x01, lowNoise: 0x04, rateShift: 3 };
const CONTROL2 = { selfTest: 0x80, reset: 0x40 };
const FIFO = { circular: 0x40, overflow: 0x80, countMask: 0x3f, depth: 32 };
const STATUS = { newSample: 0x08, absent: 0xff };
/** Both sensors on, with the most oversampling and no automatic offset; and a burst runs on from one to the other. */
const HYBRID = { control1: 0x1f, control2: 0x20 };
const RATES_HZ = [800, 400, 200, 100, 50] as const;
const RANGES_G = [2, 4, 8] as const;
const OVERSAMPLING = ['normal', 'low-noise-low-power', 'high-resolution', 'low-power'] as const;
const SAMPLE_BYTES = 6;
const BOOT_MS = 2;
const SELF_TEST_SAMPLES = 4;
const NOISE_MG_PER_ROOT_HZ = 0.099;
/** One step of an offset register is 2 mg, in every part and range. */
const OFFSET_STEPS_PER_G = 512;

export const FXOS8700_COUNTS_PER_UT = 10;

/** Sensitivity moves by about 3 % between modes, so this must be the mode that the product runs in. */
export const mma845xSchema = z
  .strictObject({
    part: z.enum(Object.keys(PARTS) as [Part, ...Part[]]),
    address: addressSchema([0x1c, 0x1d, 0x1e, 0x1f]),
    rangeG: z.literal(RANGES_G),
    rateHz: z.literal(RATES_HZ).describe('As set in the part. An FXOS8700CQ gives half as many samples.'),
    oversampling: z.enum(OVERSAMPLING),
    lowNoise: z.boolean(),
  })
  .refine(({ lowNoise, rangeG }) => !lowNoise || rangeG <= 4, 'low-noise mode works only up to ±4 g')
  .refine(({ part, address }) => part === 'fxos8700cq' || Number(address) <= 0x1d, {
    path: ['address'],
    when: ({ issues }) => issues.length === 0,
    error: 'must be 0x1C or 0x1D',
  });
export type Mma845xSettings = z.infer<typeof mma845xSchema>;

export function mma845xScale({ part, rangeG, rateHz }: Mma845xSettings): SensorScale {
  const { bits, fifo } = PARTS[part];
  const noiseMg = NOISE_MG_PER_ROOT_HZ * Math.sqrt(rateHz / 2);
  return digitalScale(bits, 2 ** (bits - 1) / rangeG, part === 'fxos8700cq' ? rateHz / 2 : rateHz, fifo, noiseMg);
}

/** OFF_X, OFF_Y and OFF_Z, signed, that cancel an offset given in the mode's counts (NXP AN4069). They reach ±256 mg. */
export function offsetRegisters(settings: Mma845xSettings, offset: Vec3): Vec3 {
  const steps = (counts: number): number => Math.round((-counts * OFFSET_STEPS_PER_G) / mma845xScale(settings).perG);
  return vec3((axis) => Math.max(-128, Math.min(127, steps(offset[axis]))) + 0);
}

export class Mma845x implements Sensor {
  readonly showsSwaps = true;
  private readonly registers: Registers;
  private readonly part: (typeof PARTS)[Part];
  private readonly hybrid: boolean;

  constructor(
    { bus }: { bus: I2cBus },
    private readonly settings: Mma845xSettings,
    private readonly clock: Clock,
  ) {
    this.registers = new Registers(bus, settings.part.toUpperCase(), settings.address);
    this.part = PARTS[settings.part];
    this.hybrid = settings.part === 'fxos8700cq';
  }

  async identify(): Promise<void> {
    const { registers, clock } = this;
    // The unit may only just have been given power.
    await clock.sleep(BOOT_MS);
    await registers.requireId(REGISTER.whoAmI, this.part.id);
    // The reset takes the bus interface with it, so this byte may go unacknowledged.
    await registers.write(REGISTER.control2, CONTROL2.reset).catch((error: unknown) => {
      if (!isPlumblineError(error, 'no-answer')) throw error;
    });
    await clock.sleep(BOOT_MS);
    if ((await registers.peek(REGISTER.offsetX, 3)).some((offset) => offset !== 0)) {
      throw new SpokenError('sensor', phrase('sensor.keptOldOffsets', { name: registers.name }));
    }
  }

  selfTest(): Promise<SelfTest> {
    const mode = { ...this.settings, rangeG: this.part.selfTestRangeG };
    let configured = false;
    const force = async (on: boolean): Promise<void> => {
      await (configured ? this.registers.write(REGISTER.control1, 0) : this.prepare(mode));
      configured = true;
      await this.activate(on);
    };
    return runSelfTest(this, { scale: mma845xScale(mode), skip: 0, count: SELF_TEST_SAMPLES, force }, this.clock);
  }

  async start(): Promise<void> {
    await this.prepare(this.settings);
    await this.activate(false);
  }

  read(): Promise<Samples> {
    return this.part.fifo ? this.readFifo() : this.readLatest();
  }

  requireUndisturbed(): Promise<void> {
    return this.registers.requireKept(REGISTER.control1, this.control1());
  }

  private async readFifo(): Promise<Samples> {
    const [status] = await this.registers.peek(REGISTER.status);
    const count = status & FIFO.countMask;
    if (count > FIFO.depth) {
      await this.requireUndisturbed();
      return { samples: [], overrun: true };
    }
    if (count === 0) return { samples: [], overrun: false };
    const data = viewOf(await this.registers.drain(REGISTER.data, count, SAMPLE_BYTES));
    const samples = Array.from({ length: count }, (_, i) => this.sampleAt(data, i * SAMPLE_BYTES));
    return { samples, overrun: Boolean(status & FIFO.overflow) };
  }

  private async readLatest(): Promise<Samples> {
    const bytes = await this.registers.peek(REGISTER.status, 1 + SAMPLE_BYTES * (this.hybrid ? 2 : 1));
    const gone = bytes.every((byte) => byte === STATUS.absent);
    if (gone) await this.requireUndisturbed();
    if (gone || !(bytes[0] & STATUS.newSample)) return { samples: [], overrun: false };
    const data = viewOf(bytes);
    const fields = this.hybrid ? [vec3((axis) => data.getInt16(1 + SAMPLE_BYTES + 2 * axis))] : undefined;
    return { samples: [this.sampleAt(data, 1)], fields, overrun: false };
  }

  private sampleAt(data: DataView, at: number): Vec3 {
    return vec3((axis) => data.getInt16(at + 2 * axis) >> (16 - this.part.bits));
  }

  private control1(): number {
    const { rateHz, lowNoise } = this.settings;
    return (RATES_HZ.indexOf(rateHz) << CONTROL1.rateShift) | (lowNoise ? CONTROL1.lowNoise : 0) | CONTROL1.active;
  }

  /** Leaves the part in standby, because outside it the part ignores settings without a word. */
  private async prepare({ rangeG }: Mma845xSettings): Promise<void> {
    const { registers } = this;
    await registers.write(REGISTER.control1, 0);
    await registers.set(REGISTER.dataConfig, RANGES_G.indexOf(rangeG));
    if (this.part.fifo) await registers.set(REGISTER.fifoSetup, FIFO.circular);
    if (this.hybrid) await registers.set(REGISTER.magneticControl1, HYBRID.control1, HYBRID.control2);
  }

  private async activate(selfTest: boolean): Promise<void> {
    const { registers, settings } = this;
    const control2 = OVERSAMPLING.indexOf(settings.oversampling) | (selfTest ? CONTROL2.selfTest : 0);
    await registers.write(REGISTER.control2, control2);
    await registers.write(REGISTER.control1, this.control1());
    await registers.requireValue(REGISTER.control1, this.control1(), control2);
  }
}
