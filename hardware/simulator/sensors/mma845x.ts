import { vec3, type Vec3 } from '@/lib/calibration/maths/vector';
import type { Clock } from '@/lib/core/clock';
import type { Mma845xSettings } from '../../sensors/mma845x';
import type { Random } from '../world/random';
import { quantise, type Element } from './element';
import { RegisterPart } from './register-part';

const STATUS = 0x00;
const OUT_X_MSB = 0x01;
const OUT_Z_LSB = 0x06;
const F_SETUP = 0x09;
const SYSMOD = 0x0b;
const WHO_AM_I = 0x0d;
const XYZ_DATA_CFG = 0x0e;
const CTRL_REG1 = 0x2a;
const CTRL_REG2 = 0x2b;
const OFF_X = 0x2f;
const M_OUT_X_MSB = 0x33;
const M_CTRL_REG1 = 0x5b;
const M_CTRL_REG2 = 0x5c;
const STANDBY_ONLY = [XYZ_DATA_CFG, CTRL_REG1, CTRL_REG2, OFF_X, OFF_X + 1, OFF_X + 2, M_CTRL_REG1];

const RATES_HZ = [800, 400, 200, 100, 50, 12.5, 6.25, 1.56];
const MMA_SELF_TEST_G = [181 / 2048, 255 / 2048, 1680 / 2048];
const PARTS = {
  mma8451q: { id: 0x1a, bits: 14, fifo: true, selfTestG: MMA_SELF_TEST_G },
  mma8452q: { id: 0x2a, bits: 12, fifo: false, selfTestG: MMA_SELF_TEST_G },
  mma8453q: { id: 0x3a, bits: 10, fifo: false, selfTestG: MMA_SELF_TEST_G },
  fxos8700cq: { id: 0xc7, bits: 14, fifo: true, selfTestG: [249 / 4096, 335 / 4096, 1610 / 4096] },
};
const FIFO_DEPTH = 32;
const BOOT_MS = 0.5;
const FIELD_NOISE_UT = 0.5;

export class SimulatedMma845x extends RegisterPart {
  private readonly part: (typeof PARTS)[keyof typeof PARTS];
  private queue: Vec3[] = [];
  private overflowed = false;
  private latest: Vec3 = [0, 0, 0];
  private field: Vec3 = [0, 0, 0];
  private sampleCount = 0;
  private fifoByte = 0;

  constructor(
    { part, address }: Mma845xSettings,
    private readonly element: Element,
    clock: Clock,
    private readonly random: Random,
  ) {
    super(Number(address), clock, BOOT_MS);
    this.part = PARTS[part];
  }

  override stop(): void {
    super.stop();
    this.pointer = 0;
    this.fifoByte = 0;
  }

  read(): number {
    const register = this.pointer;
    if (this.fifoMode() && register === OUT_X_MSB) return this.readFifo();
    const afterSample = this.registers[M_CTRL_REG2] & 0x20 ? M_OUT_X_MSB : STATUS;
    this.pointer = register === OUT_Z_LSB ? afterSample : register + 1;
    if (register === STATUS) return this.statusByte();
    if (register <= OUT_Z_LSB) {
      if (register === OUT_Z_LSB - 1 && !this.fifoMode()) {
        this.queue = [];
        this.overflowed = false;
      }
      return byteOf(this.latest, register - OUT_X_MSB, this.part.bits);
    }
    if (register >= M_OUT_X_MSB && register < M_OUT_X_MSB + 6) return byteOf(this.field, register - M_OUT_X_MSB, 16);
    if (register === WHO_AM_I) return this.part.id ^ (this.fault === 'wrong-id' ? 0x30 : 0);
    return register === SYSMOD ? this.registers[CTRL_REG1] & 1 : (this.registers[register] ?? 0);
  }

  protected store(byte: number): boolean {
    const register = this.pointer++;
    if (register === CTRL_REG2 && byte & 0x40) {
      this.powerCycle();
      return false;
    }
    const missing =
      (register === F_SETUP && !this.part.fifo) || (register > OFF_X + 2 && this.part !== PARTS.fxos8700cq);
    // One FIFO mode cannot follow another without passing through "off".
    const switching = register === F_SETUP && this.fifoMode() && byte >> 6 && byte >> 6 !== this.fifoMode();
    if (this.registers[CTRL_REG1] & 1 && STANDBY_ONLY.includes(register)) {
      if (register === CTRL_REG1 && !(byte & 1)) {
        this.registers[CTRL_REG1] = this.registers[CTRL_REG1] & ~1;
        this.nextSampleMs = Infinity;
      }
    } else if (!missing && !switching) {
      this.registers[register] = byte;
      if (register === CTRL_REG1 && byte & 1) {
        this.reset();
        this.nextSampleMs = this.clock.now() + 2000 / this.rateHz() + 1;
      }
    }
    return true;
  }

  protected reset(): void {
    this.queue = [];
    this.overflowed = false;
    this.latest = [0, 0, 0];
    this.field = [0, 0, 0];
  }

  protected rateHz(): number {
    return this.setRateHz() / (this.hybrid() ? 2 : 1);
  }

  protected takeSample(ms: number): void {
    if (this.queue.length === (this.fifoMode() ? FIFO_DEPTH : 1)) {
      this.overflowed = true;
      if (this.fifoMode() === 2) return;
      this.queue.shift();
    }
    const stale = this.fault === 'repeating' && this.sampleCount++ % 2 === 1;
    if (!stale) this.latest = this.convert(ms);
    this.queue.push(this.latest);
    if (!this.hybrid()) return;
    const field = this.element.fieldAt(ms);
    this.field = vec3((axis) => quantise(10 * (field[axis] + this.random.normal(FIELD_NOISE_UT)), 16));
  }

  private statusByte(): number {
    if (this.fifoMode()) return (this.overflowed ? 0x80 : 0) | this.queue.length;
    return (this.overflowed ? 0xf0 : 0) | (this.queue.length ? 0x0f : 0);
  }

  private readFifo(): number {
    const byte = byteOf(this.queue[0] ?? [0, 0, 0], this.fifoByte, this.part.bits);
    this.fifoByte = (this.fifoByte + 1) % 6;
    if (this.fifoByte === 0) this.queue.shift();
    this.overflowed = false;
    return byte;
  }

  private fifoMode(): number {
    return this.registers[F_SETUP] >> 6;
  }

  private hybrid(): boolean {
    return (this.registers[M_CTRL_REG1] & 3) === 3;
  }

  private setRateHz(): number {
    return RATES_HZ[(this.registers[CTRL_REG1] >> 3) & 7];
  }

  private convert(ms: number): Vec3 {
    const control1 = this.registers[CTRL_REG1];
    const control2 = this.registers[CTRL_REG2];
    const densityG = control1 & 0x04 ? 99e-6 : 126e-6;
    const noiseG = this.fault === 'frozen' ? 0 : densityG * Math.sqrt(this.setRateHz() / 2);
    const modeGain = this.setRateHz() === 800 || (control2 & 3) === 3 ? 1.03 : 1;
    const perG = modeGain * 2 ** (this.part.bits - 2 - (this.registers[XYZ_DATA_CFG] & 3));
    const forced = control2 & 0x80 ? this.element.selfTestFactor : 0;
    const sensed = this.element.senseAt(ms);
    if (this.fault === 'clipped') sensed[0] += 3.2;
    return vec3((axis) => {
      const trimG = ((this.registers[OFF_X + axis] << 24) >> 24) / 512;
      const g = sensed[axis] + trimG + forced * this.part.selfTestG[axis] + noiseG * this.element.noiseAt(ms, axis);
      return quantise(g * perG, this.part.bits);
    });
  }
}

/** Left-justified, high byte first. */
function byteOf(sample: Vec3, index: number, bits: number): number {
  const word = sample[index >> 1] << (16 - bits);
  return (index % 2 === 0 ? word >> 8 : word) & 0xff;
}
