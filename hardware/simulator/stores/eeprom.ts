import type { Clock } from '@/lib/core/clock';
import type { EepromSettings } from '../../stores/eeprom';
import type { Target } from '../wire';
import type { Random } from '../world/random';

const ERASED = 0xff;
const PAGE_BYTES = [8, 8, 16, 16, 16, 32, 32, 64, 64, 128, 256, 256];

/** A plain 24Cxx. What lies before the block's offset is the product's own data. */
export class SimulatedEeprom implements Target {
  readonly locked = false;
  readonly bytes: Uint8Array;
  /** Write cycles begun. */
  writes = 0;
  /** While it is protected it acknowledges every byte, as Microchip's parts do. */
  fault: 'write-protected' | null = null;
  onChange: (() => void) | null = null;
  private readonly pageBytes: number;
  private readonly pointerBytes: number;
  private selected = false;
  private highBits = 0;
  private counter = 0;
  private received: number[] = [];
  private cycle: { endMs: number; cells: number[] } | null = null;

  constructor(
    readonly settings: EepromSettings,
    private readonly clock: Clock,
    private readonly random: Random,
  ) {
    const kilobits = Number(settings.part.replace(/^24cm?/, '')) * (settings.part.includes('m') ? 1024 : 1);
    this.bytes = new Uint8Array(128 * kilobits).map((_, at) => this.deliveredAt(at));
    this.pageBytes = PAGE_BYTES[Math.log2(kilobits)];
    this.pointerBytes = kilobits > 16 ? 2 : 1;
  }

  deliveredAt(at: number): number {
    return at < this.settings.offset ? (31 * at + 7) % 253 : ERASED;
  }

  /** Each byte that is not erased, after its address. */
  save(): number[] {
    return [...this.bytes].flatMap((byte, at) => (byte === ERASED ? [] : [at, byte]));
  }

  restore(saved: number[]): void {
    this.bytes.fill(ERASED);
    for (let i = 0; i < saved.length; i += 2) this.bytes[saved[i]] = saved[i + 1];
  }

  /** A write cycle that is cut short leaves its cells in any state. */
  powerCycle(): void {
    if (this.busy()) for (const at of this.cycle?.cells ?? []) this.bytes[at] = Math.floor(256 * this.random.uniform());
    this.cycle = null;
    this.selected = false;
    this.onChange?.();
  }

  start(address: number): boolean {
    // The small parts ignore their address pins, as Microchip's do, unless the product is known to have another maker's.
    const anywhere = this.pointerBytes === 1 && !this.settings.addressPins && address >> 3 === 0x50 >> 3;
    const relative = anywhere ? address % Math.ceil(this.bytes.length / 256) : address - Number(this.settings.address);
    this.highBits = relative * 256 ** this.pointerBytes;
    this.received = [];
    return (this.selected = !this.busy() && relative >= 0 && this.highBits < this.bytes.length);
  }

  write(byte: number): boolean {
    if (!this.selected) return false;
    if (this.received.push(byte) === this.pointerBytes)
      this.counter = (this.highBits + this.received.reduce((high, low) => 256 * high + low)) % this.bytes.length;
    return true;
  }

  read(): number {
    return this.bytes[this.counter++ % this.bytes.length];
  }

  stop(): void {
    const { counter, pageBytes } = this;
    const data = this.selected && !this.fault ? this.received.slice(this.pointerBytes) : [];
    this.selected = false;
    if (data.length === 0) return;
    const cells = data.map((_, i) => counter - (counter % pageBytes) + ((counter + i) % pageBytes));
    cells.forEach((at, i) => (this.bytes[at] = data[i]));
    this.cycle = { endMs: this.clock.now() + (this.settings.part === '24cm02' ? 10 : 5), cells };
    this.writes++;
    this.onChange?.();
  }

  private busy(): boolean {
    return this.cycle !== null && this.clock.now() < this.cycle.endMs;
  }
}
