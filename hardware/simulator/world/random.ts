import { createHash } from 'node:crypto';
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus';
import { normalise, vec3, type Vec3 } from '@/lib/calibration/maths/vector';

export type Seed = string | number;

/** A repeatable stream of random numbers. Each list of seeds gives an unrelated one. */
export class Random {
  private readonly generator: ReturnType<typeof xoroshiro128plusFromState>;

  constructor(...seeds: Seed[]) {
    const digest = createHash('sha256').update(seeds.join('\n')).digest();
    this.generator = xoroshiro128plusFromState([0, 4, 8, 12].map((at) => digest.readInt32LE(at)));
  }

  /** From 0 up to 1. */
  uniform(): number {
    return uniformFloat64(this.generator);
  }

  between(least: number, most: number): number {
    return least + (most - least) * this.uniform();
  }

  normal(sigma: number = 1): number {
    return sigma * Math.sqrt(-2 * Math.log(1 - this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  vector(sigma: number): Vec3 {
    return vec3(() => this.normal(sigma));
  }

  direction(): Vec3 {
    return normalise(this.vector(1));
  }

  pick<T>(items: readonly T[]): T {
    return items[Math.floor(this.uniform() * items.length)];
  }
}
