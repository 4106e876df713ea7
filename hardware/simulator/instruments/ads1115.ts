import type { Clock } from '@/lib/core/clock';
import type { Target } from '../wire';

const RATES_HZ = [8, 16, 32, 64, 128, 250, 475, 860];
const RANGES_V = [6.144, 4.096, 2.048, 1.024, 0.512, 0.256, 0.256, 0.256];
const SLOW_OSCILLATOR = 1.08;

export class SimulatedAds1115 implements Target {
  private configuration = 0x0583;
  private result = 0;
  private converting: { doneMs: number; result: number } | null = null;
  private pointer = 0;
  private received: number[] = [];
  private bytesRead = 0;

  constructor(
    private readonly address: number,
    private readonly voltsAt: (input: number, ms: number) => number,
    private readonly clock: Clock,
  ) {}

  start(address: number): boolean {
    if (this.converting && this.clock.now() >= this.converting.doneMs) {
      this.result = this.converting.result;
      this.converting = null;
    }
    this.received = [];
    this.bytesRead = 0;
    return address === this.address;
  }

  write(byte: number): boolean {
    const [pointer, high, low] = (this.received = [...this.received, byte]);
    this.pointer = pointer & 3;
    if (this.received.length !== 3 || this.pointer !== 1) return true;
    this.configuration = ((high & 0x7f) << 8) | low;
    if (high & 0x80 && !this.converting) {
      const input = ((high >> 4) & 7) - 4;
      const now = this.clock.now();
      const counts = Math.round((0x8000 * (input < 0 ? 0 : this.voltsAt(input, now))) / RANGES_V[(high >> 1) & 7]);
      this.converting = {
        doneMs: now + (1000 * SLOW_OSCILLATOR) / RATES_HZ[low >> 5],
        result: Math.max(-0x8000, Math.min(0x7fff, counts)),
      };
    }
    return true;
  }

  read(): number {
    const word = this.pointer === 0 ? this.result : this.configuration | (this.converting ? 0 : 0x8000);
    return (this.bytesRead++ % 2 === 0 ? word >> 8 : word) & 0xff;
  }

  stop(): void {
    this.received = [];
  }
}
