import { MAX_POSES } from '../limits';

const CHUNK_BITS = 14;
const CHUNK_MASK = (1 << CHUNK_BITS) - 1;

/**
 * A list of numbers that grows without being copied, outside the JavaScript heap. Past the rows that could each be a
 * pose, it keeps single-precision differences from a nearby value: half the memory, for about 0.0001 mg on a sample.
 */
export class Series {
  length = 0;
  private readonly chunks: { base: number; values: Float64Array | Float32Array }[] = [];

  push(value: number): void {
    if ((this.length & CHUNK_MASK) === 0) {
      const exact = this.length < MAX_POSES;
      this.chunks.push({
        base: exact ? 0 : value || 0,
        values: new (exact ? Float64Array : Float32Array)(CHUNK_MASK + 1),
      });
    }
    const { base, values } = this.chunks[this.length >> CHUNK_BITS];
    values[this.length++ & CHUNK_MASK] = value - base;
  }

  at(index: number): number {
    const { base, values } = this.chunks[index >> CHUNK_BITS];
    return base + values[index & CHUNK_MASK];
  }
}
