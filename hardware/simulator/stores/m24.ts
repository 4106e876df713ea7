import type { Clock } from '@/lib/core/clock';
import type { M24Settings } from '../../stores/m24';
import type { Target } from '../wire';
import type { Random } from '../world/random';

const GEOMETRY: Record<M24Settings['part'], { arrayBytes: number; pageBytes: number; writeMs: number }> = {
  'm24c32-d': { arrayBytes: 4096, pageBytes: 32, writeMs: 5 },
  'm24c64-d': { arrayBytes: 8192, pageBytes: 32, writeMs: 5 },
  'm24128-d': { arrayBytes: 16384, pageBytes: 64, writeMs: 5 },
  'm24256-d': { arrayBytes: 32768, pageBytes: 64, writeMs: 5 },
  'm24512-d': { arrayBytes: 65536, pageBytes: 128, writeMs: 5 },
  'm24m01-d': { arrayBytes: 131072, pageBytes: 256, writeMs: 5 },
  'm24m02-d': { arrayBytes: 262144, pageBytes: 256, writeMs: 10 },
};
const LOCK_ADDRESS_BIT = 1 << 10;
const LOCK_DATA_BIT = 1 << 1;
const ERASED = 0xff;

export type MemoryFault = 'write-protected' | 'stuck-bit' | 'lock-ignored';

export class SimulatedM24 implements Target {
  readonly idPage: Uint8Array;
  readonly array = new Map<number, number>();
  locked = false;
  /** Write cycles begun, the lock included. */
  writes = 0;
  fault: MemoryFault | null = null;
  onChange: (() => void) | null = null;
  private readonly geometry: (typeof GEOMETRY)[M24Settings['part']];
  private space: 'array' | 'id' | null = null;
  /** One counter serves the array and the identification page. */
  private counter = 0;
  private highBits = 0;
  private received: number[] = [];
  private committable = false;
  private cycle: { endMs: number; interrupt: () => void } | null = null;

  constructor(
    private readonly settings: M24Settings,
    private readonly clock: Clock,
    private readonly random: Random,
  ) {
    this.geometry = GEOMETRY[settings.part];
    this.idPage = new Uint8Array(this.geometry.pageBytes).fill(ERASED);
  }

  /** What outlives a loss of power. */
  save(): number[] {
    return [Number(this.locked), ...this.idPage];
  }

  restore([locked, ...page]: number[]): void {
    this.locked = locked === 1;
    this.idPage.set(page.slice(0, this.idPage.length));
  }

  /** A write cycle that is cut short leaves its cells in any state. */
  powerCycle(): void {
    if (this.busy()) this.cycle?.interrupt();
    this.cycle = null;
    this.space = null;
    this.committable = false;
    this.onChange?.();
  }

  start(address: number): boolean {
    this.space = null;
    this.received = [];
    this.committable = false;
    const span = Math.max(1, this.geometry.arrayBytes >> 16);
    const relative = address - Number(this.settings.address);
    if (this.busy() || relative < 0 || relative >= 16 || relative % 8 >= span) return false;
    this.space = relative < 8 ? 'array' : 'id';
    this.highBits = (relative % 8) << 16;
    return true;
  }

  write(byte: number): boolean {
    if (!this.space) return false;
    const isData = this.received.length >= 2;
    if (isData && (this.fault === 'write-protected' || (this.space === 'id' && this.locked))) {
      return (this.committable = false);
    }
    this.received.push(byte);
    if (this.received.length === 2) this.counter = this.highBits | (this.received[0] << 8) | byte;
    this.committable = isData;
    return true;
  }

  read(): number {
    const { arrayBytes, pageBytes } = this.geometry;
    const at = this.counter++;
    return this.space === 'id' ? this.idPage[at % pageBytes] : (this.array.get(at % arrayBytes) ?? ERASED);
  }

  /** Only a STOP straight after an acknowledged data byte starts a write cycle. */
  stop(): void {
    if (this.committable) {
      const data = this.received.slice(2);
      const isLock = this.space === 'id' && this.counter & LOCK_ADDRESS_BIT;
      const interrupt = isLock ? this.lock(data) : this.program(data);
      this.cycle = { endMs: this.clock.now() + this.geometry.writeMs, interrupt };
      this.writes++;
      this.onChange?.();
    }
    this.space = null;
    this.committable = false;
  }

  private busy(): boolean {
    return this.cycle !== null && this.clock.now() < this.cycle.endMs;
  }

  private lock(data: number[]): () => void {
    this.locked = this.fault !== 'lock-ignored' && data.some((byte) => byte & LOCK_DATA_BIT);
    return () => {
      this.locked &&= this.random.uniform() < 0.5;
    };
  }

  private program(data: number[]): () => void {
    const { arrayBytes, pageBytes } = this.geometry;
    const space = this.space;
    const first = this.counter % arrayBytes;
    const put = (index: number, byte: number): void => {
      const inPage = (first + index) % pageBytes;
      if (space === 'array') this.array.set(first - (first % pageBytes) + inPage, byte);
      else this.idPage[inPage] = this.fault === 'stuck-bit' && inPage === 4 ? byte | 0x01 : byte;
    };
    data.forEach((byte, index) => put(index, byte));
    return () => {
      data.forEach((_, index) => this.random.uniform() < 0.5 && put(index, Math.floor(256 * this.random.uniform())));
    };
  }
}
