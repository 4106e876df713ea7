import type { Vec3 } from '@/lib/calibration/maths/vector';
import type { Samples } from '../sensor';
import type { Description } from './description';

const MOST_AHEAD = 4;

/** Makes pairs of the two sensors' samples, whether an entry holds both or one. */
export class Pairing {
  private accelerations: Vec3[] = [];
  private rotations: Vec3[] = [];

  constructor(
    private readonly fifo: NonNullable<Description['gyro']>['fifo'],
    private readonly decode: (from: Uint8Array) => Vec3,
  ) {}

  take(entries: Uint8Array[], overrun: boolean): Samples {
    const { tag, dataAt, rotationAt } = this.fifo;
    if (overrun) this.forget();
    for (const entry of entries) {
      const has = (kind: string | undefined): boolean => !tag || (entry[0] & Number(tag.mask)) === Number(kind);
      if (has(tag?.acceleration)) this.accelerations.push(this.decode(entry.subarray(dataAt)));
      if (has(tag?.rotation)) this.rotations.push(this.decode(entry.subarray(rotationAt)));
    }
    const count = Math.min(this.accelerations.length, this.rotations.length);
    const pairs = { samples: this.accelerations.splice(0, count), rates: this.rotations.splice(0, count), overrun };
    // One sensor that runs ahead of the other has lost its partners.
    if (this.accelerations.length + this.rotations.length <= MOST_AHEAD) return pairs;
    this.forget();
    return { ...pairs, skipped: true };
  }

  private forget(): void {
    this.accelerations = [];
    this.rotations = [];
  }
}
