import { vec3, type Vec3 } from '@/lib/calibration/maths/vector';
import type { Clock } from '@/lib/core/clock';
import type { Lis331Settings } from '../../sensors/described/settings';
import { quantise, type Element } from './element';
import { RegisterPart } from './register-part';

const WHO_AM_I = 0x0f;
const CTRL_REG1 = 0x20;
const CTRL_REG4 = 0x23;
const STATUS = 0x27;
const OUT_X_L = 0x28;
const OUT_Z_H = 0x2d;
const MG_PER_COUNT = [1, 2, NaN, 3.9];
const SELF_TEST_G = [0.3, -0.3, 0.35];
const BOOT_MS = 5;

export class SimulatedLis331 extends RegisterPart {
  private latest: Vec3 = [0, 0, 0];
  private status = 0;

  constructor(
    { address }: Lis331Settings,
    private readonly element: Element,
    clock: Clock,
  ) {
    super(Number(address), clock, BOOT_MS);
    this.reset();
  }

  read(): number {
    const register = this.step();
    if (register === WHO_AM_I) return this.fault === 'wrong-id' ? 0x33 : 0x32;
    if (register === STATUS) return this.status;
    if (register < OUT_X_L || register > OUT_Z_H) return this.registers[register];
    if (register === OUT_Z_H) this.status = 0;
    const at = register - OUT_X_L;
    const highFirst = this.registers[CTRL_REG4] & 0x40 ? 1 : 0;
    return ((this.latest[at >> 1] << 4) >> (at % 2 === highFirst ? 0 : 8)) & 0xff;
  }

  protected store(byte: number): boolean {
    const register = this.step();
    this.registers[register] = byte;
    if (register === CTRL_REG1) this.nextSampleMs = byte >> 5 ? this.clock.now() + 1000 / this.rateHz() + 1 : Infinity;
    return true;
  }

  protected reset(): void {
    this.registers[CTRL_REG1] = 0x07;
    this.status = 0;
  }

  protected rateHz(): number {
    const control = this.registers[CTRL_REG1];
    return [0.5, 1, 2, 5, 10][(control >> 5) - 2] ?? [50, 100, 400, 1000][(control >> 3) & 3];
  }

  protected takeSample(ms: number): void {
    const control = this.registers[CTRL_REG4];
    const forced = control & 0x02 ? this.element.selfTestFactor * (control & 0x08 ? -1 : 1) : 0;
    const noiseG = 218e-6 * Math.sqrt(this.rateHz() / 2);
    const sensed = this.element.senseAt(ms);
    this.latest = vec3((axis) => {
      const g = sensed[axis] + forced * SELF_TEST_G[axis] + noiseG * this.element.noiseAt(ms, axis);
      return this.registers[CTRL_REG1] & (1 << axis) ? quantise((1000 * g) / MG_PER_COUNT[(control >> 4) & 3], 12) : 0;
    });
    this.status = this.status ? 0xff : 0x0f;
  }

  /** The pointer moves on only if its top bit is set. */
  private step(): number {
    return (this.pointer & 0x80 ? this.pointer++ : this.pointer) & 0x7f;
  }
}
