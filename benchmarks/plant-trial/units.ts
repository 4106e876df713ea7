import type { AnyProduct, AnyUnit, Bench } from '@/hardware/simulator/bench';
import { bytesIn } from '../contents';

/** A unit as a thing. It stays where it is put, with its memory, whatever is scanned. */
export class PhysicalUnit {
  bench: Bench | null = null;
  /** A simulated unit feels one bench, so it is built anew in each, from the same seed and with the memory that it had. */
  private piece: AnyUnit | null = null;
  private seatings = 0;

  constructor(
    readonly serial: string,
    private readonly making: { built: AnyProduct; seed: string },
    private readonly onChange: (unit: PhysicalUnit, change: 'write' | 'lock') => void,
  ) {}

  get locked(): boolean {
    return this.piece?.memory?.locked ?? false;
  }

  holds(block: string | null): boolean {
    return Boolean(block && this.piece?.memory && bytesIn(this.piece).startsWith(block));
  }

  pull(): void {
    this.bench?.exchange(null);
    this.bench = null;
  }

  seat(bench: Bench): void {
    const kept = this.piece?.memory?.save();
    const piece = bench.build(this.making.built, this.serial, { seed: this.making.seed });
    const { memory } = piece;
    if (kept) memory?.restore(kept);
    // A controller counts its power-ups.
    for (let earlier = this.seatings++; earlier > 0; earlier--) piece.powerCycle();
    if (memory) {
      let { writes, locked } = memory;
      memory.onChange = () => {
        const change = memory.locked && !locked ? 'lock' : memory.writes > writes ? 'write' : null;
        ({ writes, locked } = memory);
        if (change) this.onChange(this, change);
      };
    }
    bench.exchange(piece);
    Object.assign(this, { piece, bench });
  }
}
