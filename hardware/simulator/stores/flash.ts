import type { Clock } from '@/lib/core/clock';

/** The memory that a unit's own controller keeps. */
export class SimulatedFlash {
  readonly bytes: Uint8Array;
  locked = false;
  /** The lock included. */
  writes = 0;
  onChange: (() => void) | null = null;
  private lastWrite = { endMs: -Infinity, offset: 0, count: 0 };

  constructor(
    size: number,
    private readonly clock: Clock,
  ) {
    this.bytes = new Uint8Array(size).fill(0xff);
  }

  save(): number[] {
    return [Number(this.locked), ...this.bytes];
  }

  restore([locked, ...bytes]: number[]): void {
    this.locked = locked === 1;
    this.bytes.set(bytes.slice(0, this.bytes.length));
  }

  /** A write that is cut short leaves its second half erased. */
  powerCycle(): void {
    const { endMs, offset, count } = this.lastWrite;
    if (this.clock.now() < endMs) this.bytes.fill(0xff, offset + Math.floor(count / 2), offset + count);
    this.onChange?.();
  }

  has(offset: number, count: number): boolean {
    return offset + count <= this.bytes.length;
  }

  /** False if it is refused. */
  write(offset: number, bytes: Uint8Array): boolean {
    if (this.locked || !this.has(offset, bytes.length)) return false;
    this.bytes.set(bytes, offset);
    this.lastWrite = { endMs: this.clock.now() + FLASH_WRITE_MS, offset, count: bytes.length };
    this.writes++;
    this.onChange?.();
    return true;
  }

  lock(): void {
    this.locked = true;
    this.writes++;
    this.onChange?.();
  }
}

export const FLASH_WRITE_MS = 20;
