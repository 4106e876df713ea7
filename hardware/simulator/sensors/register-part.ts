import type { Clock } from '@/lib/core/clock';
import type { Target } from '../wire';
import type { SensorFault, SimulatedSensor } from './element';

/** A sensor that has one-byte registers behind a pointer, and takes samples by its own clock. */
export abstract class RegisterPart implements SimulatedSensor, Target {
  fault: SensorFault | null = null;
  readonly targets = [this];
  protected readonly registers = new Uint8Array(0x80);
  protected pointer = 0;
  /** Infinity while it is not measuring. */
  protected nextSampleMs = Infinity;
  private phase: 'idle' | 'pointer' | 'data' = 'idle';
  private readyAtMs = 0;

  constructor(
    private readonly address: number,
    protected readonly clock: Clock,
    private readonly bootMs: number,
  ) {}

  protected abstract rateHz(): number;
  protected abstract takeSample(ms: number): void;
  /** Returns whether the byte is acknowledged. */
  protected abstract store(byte: number): boolean;
  protected abstract reset(): void;
  abstract read(): number;

  powerCycle(): void {
    this.registers.fill(0);
    this.nextSampleMs = Infinity;
    this.phase = 'idle';
    this.readyAtMs = this.clock.now() + this.bootMs;
    this.reset();
  }

  start(address: number, reading: boolean): boolean {
    const mine = address === this.address && this.clock.now() >= this.readyAtMs;
    this.phase = !mine ? 'idle' : reading ? 'data' : 'pointer';
    if (mine && this.fault !== 'silent') this.catchUp();
    return mine;
  }

  write(byte: number): boolean {
    if (this.phase !== 'pointer') return this.phase === 'data' && this.store(byte);
    this.pointer = byte;
    this.phase = 'data';
    return true;
  }

  stop(): void {
    this.phase = 'idle';
  }

  protected mostKept(): number {
    return 34;
  }

  /** Takes the samples that fell due since the part was last addressed, but no more than any FIFO would keep. */
  private catchUp(): void {
    const now = this.clock.now();
    const periodMs = 1000 / this.rateHz();
    const overwritten = Math.floor((now - this.nextSampleMs) / periodMs) - this.mostKept();
    if (overwritten > 0) this.nextSampleMs += overwritten * periodMs;
    for (; this.nextSampleMs <= now; this.nextSampleMs += periodMs) this.takeSample(this.nextSampleMs);
  }
}
