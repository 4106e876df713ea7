import { largest, rms, sum } from './statistics';
import { judgeStillness, type Stillness, type StillnessLimits } from './stillness';
import { centroid, dot, subtract, type Vec3 } from './vector';

/** Fewer say too little of stillness or of noise. */
export const LEAST_SAMPLES = 24;
const MOST_CORRELATION = 0.95;
const CHANCE_DEVIATIONS = 2;
const DRIFT_DEVIATIONS = 4;

/**
 * How many samples it takes to say as much as one independent one. Filtered noise and slow vibration make each sample
 * like the one before, and a first-order model of that gives (1 + ρ) / (1 - ρ). No credit is taken for a negative ρ.
 */
function correlationFactor(samples: Vec3[]): number {
  const mean = centroid(samples);
  const deviations = samples.map((sample) => subtract(sample, mean));
  const likeness = sum(deviations.slice(1).map((one, i) => dot(one, deviations[i])));
  const seen = Math.min(MOST_CORRELATION, likeness / sum(deviations.map((one) => dot(one, one))));
  // Independent samples seem a little alike by chance. That much is discounted, and a clear correlation hardly at all.
  const chance = CHANCE_DEVIATIONS / Math.sqrt(3 * samples.length);
  const rho = seen > chance ? seen * (1 - (chance / seen) ** 4) : 0;
  return (1 + rho) / (1 - rho);
}

/** Standard uncertainty of each axis of a capture's mean. A channel that the sensor lacks has no noise, and is left out. */
export const captureNoiseMg = ({ noiseMg, samples }: { noiseMg: Vec3; samples: Vec3[] }): number =>
  (rms(noiseMg.filter(Boolean)) || 0) * Math.sqrt(correlationFactor(samples) / samples.length);

/** The halves of a short, noisy capture differ by chance. More samples mend that, and starting again does not. */
const mayBeNoise = ({ worst, noiseMg }: Stillness, count: number): boolean =>
  worst.test === 'drift' && worst.valueMg < (DRIFT_DEVIATIONS * 2 * largest(noiseMg)) / Math.sqrt(count);

export interface AveragingPlan {
  perG: number;
  limits: StillnessLimits;
  /** With none, a capture always has `most` samples. */
  targetMg: number | null;
  most: number;
}

export interface Average extends Stillness {
  samples: Vec3[];
  /** How many samples it will take in all, going by those so far. */
  needed: number;
}

/** Gathers still samples until their mean is known well enough. The samples that prove stillness are the ones averaged. */
export class Averager {
  private samples: Vec3[] = [];

  constructor(private readonly plan: AveragingPlan) {}

  get count(): number {
    return this.samples.length;
  }

  restart(): void {
    this.samples = [];
  }

  /** Null while there are too few to judge. */
  add(fresh: Vec3[]): Average | null {
    const { perG, limits, targetMg, most } = this.plan;
    const least = targetMg === null ? most : Math.min(most, LEAST_SAMPLES);
    const samples = (this.samples = [...this.samples, ...fresh].slice(-most));
    if (samples.length < least) return null;
    const judged = judgeStillness(samples, perG, limits);
    // Whatever disturbed it should cost no more time than it takes to pass.
    if (!judged.still && !mayBeNoise(judged, samples.length)) this.samples = samples.slice(-least);
    const shortfall = targetMg === null ? Infinity : (captureNoiseMg({ ...judged, samples }) / targetMg) ** 2;
    return { ...judged, samples, needed: Math.min(most, Math.ceil(samples.length * shortfall)) };
  }
}
