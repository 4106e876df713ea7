import { vec3, type Vec3 } from '@/lib/calibration/maths/vector';
import type { Clock } from '@/lib/core/clock';
import type { Adxl345Settings } from '../../sensors/described/settings';
import { quantise, type Element } from './element';
import { RegisterPart } from './register-part';

const DEVID = 0x00;
const OFSX = 0x1e;
const BW_RATE = 0x2c;
const POWER_CTL = 0x2d;
const DATA_FORMAT = 0x31;
const DATAX0 = 0x32;
const FIFO_CTL = 0x38;
const FIFO_STATUS = 0x39;
/** At a supply of 3.3 V. */
const SELF_TEST_G = [1.5, -1.5, 2.2];
const NOISE_G_AT_100_HZ = [0.75 / 256, 0.75 / 256, 1.1 / 256];
const OFFSET_STEP_G = 0.0156;
const BOOT_MS = 1.4;

export class SimulatedAdxl345 extends RegisterPart {
  private queue: Vec3[] = [];
  private shown: Vec3 = [0, 0, 0];
  private dataRead = false;
  /** The self-test force takes four samples to build up. */
  private forced = 0;

  constructor(
    { address }: Adxl345Settings,
    private readonly element: Element,
    clock: Clock,
  ) {
    super(Number(address), clock, BOOT_MS);
    this.reset();
  }

  /** Any read of the data registers, however short, takes one sample out of the FIFO. */
  override stop(): void {
    super.stop();
    if (this.dataRead) this.queue.shift();
    this.dataRead = false;
  }

  read(): number {
    const register = this.pointer++;
    if (register === DEVID) return this.fault === 'wrong-id' ? 0xe6 : 0xe5;
    if (register === FIFO_STATUS) return this.registers[FIFO_CTL] >> 6 ? this.queue.length : 0;
    const at = register - DATAX0;
    if (at < 0 || at > 5) return this.registers[register] ?? 0;
    this.shown = this.queue[0] ?? this.shown;
    this.dataRead = true;
    return (this.shown[at >> 1] >> (at % 2 === 0 ? 0 : 8)) & 0xff;
  }

  protected store(byte: number): boolean {
    const register = this.pointer++;
    this.registers[register] = byte;
    if (register === FIFO_CTL && byte >> 6 === 0) this.queue = [];
    if (register === POWER_CTL)
      this.nextSampleMs = byte & 0x08 ? this.clock.now() + 1000 / this.rateHz() + 1.1 : Infinity;
    return true;
  }

  protected reset(): void {
    this.registers[BW_RATE] = 0x0a;
    this.queue = [];
    this.forced = 0;
  }

  protected rateHz(): number {
    return 3200 / 2 ** (0x0f - (this.registers[BW_RATE] & 0x0f));
  }

  protected takeSample(ms: number): void {
    const format = this.registers[DATA_FORMAT];
    const mode = this.registers[FIFO_CTL] >> 6;
    const range = format & 3;
    const full = Boolean(format & 0x08);
    this.forced = Math.max(0, Math.min(1, this.forced + (format & 0x80 ? 0.25 : -0.25)));
    if (this.queue.length >= (mode ? 33 : 1)) {
      if (mode === 1) return;
      this.queue.shift();
    }
    const { senseAt, noiseAt, selfTestFactor } = this.element;
    const sensed = senseAt(ms);
    this.queue.push(
      vec3((axis) => {
        const trimG = OFFSET_STEP_G * ((this.registers[OFSX + axis] << 24) >> 24);
        const noiseG = noiseAt(ms, axis) * NOISE_G_AT_100_HZ[axis] * Math.sqrt(this.rateHz() / 100);
        const g = sensed[axis] + trimG + this.forced * selfTestFactor * SELF_TEST_G[axis] + noiseG;
        return quantise(g * (full ? 256 : 256 >> range), full ? 10 + range : 10);
      }),
    );
  }
}
