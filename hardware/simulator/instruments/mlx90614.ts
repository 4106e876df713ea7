import { crc8 } from 'crc';
import type { Clock } from '@/lib/core/clock';
import type { Target } from '../wire';
import type { Random } from '../world/random';

const START_UP_MS = 250;
const BUS_TIMEOUT_MS = 27;
const NOISE_C = 0.015;
const TEMPERATURES = [0x06, 0x07, 0x08];

export class SimulatedMlx90614 implements Target {
  fault: 'error-flag' | null = null;
  private command: { byte: number; ms: number } | null = null;
  private reply: number[] = [];
  private readonly readyMs: number;

  constructor(
    private readonly address: number,
    private readonly temperatureAt: (ms: number) => number,
    private readonly clock: Clock,
    private readonly random: Random,
  ) {
    this.readyMs = clock.now() + START_UP_MS;
  }

  /** A read must follow its command after a repeated START, and soon. */
  start(address: number, reading: boolean): boolean {
    const { command } = this;
    const now = this.clock.now();
    this.command = null;
    this.reply = [];
    if (address !== this.address || !reading) return address === this.address;
    if (!command || now - command.ms > BUS_TIMEOUT_MS) return false;
    const counts = Math.round((this.temperatureAt(now) + this.random.normal(NOISE_C) + 273.15) / 0.02);
    const word = TEMPERATURES.includes(command.byte) ? counts | (this.fault || now < this.readyMs ? 0x8000 : 0) : 0;
    const data = [word & 0xff, word >> 8];
    this.reply = [...data, crc8(Buffer.from([address << 1, command.byte, (address << 1) | 1, ...data]))];
    return true;
  }

  write(byte: number): boolean {
    this.command ??= { byte, ms: this.clock.now() };
    return true;
  }

  read(): number {
    return this.reply.shift() ?? 0xff;
  }

  stop(): void {
    this.command = null;
  }
}
