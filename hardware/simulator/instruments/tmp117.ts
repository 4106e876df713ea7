import type { Clock } from '@/lib/core/clock';
import type { Target } from '../wire';
import type { Random } from '../world/random';

const TEMPERATURE = 0x00;
const CONFIGURATION = 0x01;
const OFFSET = 0x07;
const DEVICE_ID = 0x0f;
const NO_RESULT = 0x8000;
const SHUT_DOWN = 1;
const AVERAGING_MS = [15.5, 125, 500, 1000];
const CYCLE_MS = [15.5, 125, 250, 500, 1000, 4000, 8000, 16000];
const NOISE_C = 0.005;
/** The interface resets when a transaction is left hanging. */
const BUS_TIMEOUT_MS = 20;

export class SimulatedTmp117 implements Target {
  readonly registers = new Map([
    [TEMPERATURE, NO_RESULT],
    [CONFIGURATION, 0x0220],
    [DEVICE_ID, 0x0117],
  ]);
  private pointer = 0;
  private received: number[] = [];
  private bytesRead = 0;
  private lastActiveMs = 0;
  private nextResultMs: number;

  constructor(
    private readonly address: number,
    private readonly temperatureAt: (ms: number) => number,
    private readonly clock: Clock,
    private readonly random: Random,
  ) {
    this.nextResultMs = clock.now() + this.timing().averagingMs;
  }

  start(address: number): boolean {
    if (address !== this.address) return false;
    this.received = [];
    this.bytesRead = 0;
    this.lastActiveMs = this.clock.now();
    this.convert();
    return true;
  }

  write(byte: number): boolean {
    if (this.clock.now() - this.lastActiveMs > BUS_TIMEOUT_MS) return false;
    this.lastActiveMs = this.clock.now();
    const [pointer, high, low] = (this.received = [...this.received, byte]);
    this.pointer = pointer;
    if (this.received.length === 3 && pointer !== TEMPERATURE && pointer !== DEVICE_ID) {
      this.registers.set(pointer, (high << 8) | low);
      if (pointer === CONFIGURATION) this.nextResultMs = this.clock.now() + this.timing().averagingMs;
    }
    return true;
  }

  read(): number {
    const word = this.registers.get(this.pointer) ?? 0;
    return this.bytesRead++ % 2 === 0 ? word >> 8 : word & 0xff;
  }

  stop(): void {
    this.received = [];
  }

  private timing(): { averagingMs: number; cycleMs: number; mode: number } {
    const configuration = this.registers.get(CONFIGURATION) ?? 0;
    const averagingMs = AVERAGING_MS[(configuration >> 5) & 3];
    const cycleMs = Math.max(averagingMs, CYCLE_MS[(configuration >> 7) & 7]);
    return { averagingMs, cycleMs, mode: (configuration >> 10) & 3 };
  }

  private convert(): void {
    const { cycleMs, mode } = this.timing();
    const now = this.clock.now();
    if (mode === SHUT_DOWN || now < this.nextResultMs) return;
    const resultMs = now - ((now - this.nextResultMs) % cycleMs);
    const counts = Math.round(128 * (this.temperatureAt(resultMs) + this.random.normal(NOISE_C)));
    this.registers.set(TEMPERATURE, (counts + (this.registers.get(OFFSET) ?? 0)) & 0xffff);
    this.nextResultMs = resultMs + cycleMs;
  }
}
