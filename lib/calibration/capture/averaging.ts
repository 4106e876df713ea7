import { unsettledCount } from './settling';
import { largest, rms } from '../maths/statistics';
import { judgeStillness, type Stillness, type StillnessLimits } from './stillness';
import { centroid, dot, MG_PER_G, subtract, type Vec3 } from '../maths/vector';

/** Fewer say too little of stillness or of noise. */
export const LEAST_SAMPLES = 24;
const MOST_CORRELATION = 0.95;
const DRIFT_DEVIATIONS = 4;
/**
 * Real sensors wander, by a share of their scatter that no averaging removes and no one capture shows: this much from one
 * capture to the next, and this much over a whole run. Both are from recordings of an Xsens MTi and an MPU-9150.
 */
export const SLOW_NOISE = { capture: 0.05, run: 0.15 };
/** Ringing under this share of the drift limit is not waited for. */
const NEGLIGIBLE_RINGING = 0.2;

type Noisy = { noiseMg: Vec3; samples: Vec3[] };

/**
 * How many samples it takes to say as much as one independent one. Filtered noise and slow vibration make each sample
 * like the one before, and a first-order model of that gives (1 + ρ) / (1 - ρ). No credit is taken for a negative ρ.
 */
function correlationFactor(samples: Vec3[]): number {
  const mean = centroid(samples);
  let likeness = 0;
  let squares = 0;
  let last: Vec3 = [0, 0, 0];
  for (const sample of samples) {
    const deviation = subtract(sample, mean);
    likeness += dot(deviation, last);
    squares += dot(deviation, deviation);
    last = deviation;
  }
  // Taking their own mean away makes samples seem less alike than they are, by 1 / n.
  const rho = Math.min(MOST_CORRELATION, Math.max(0, likeness / squares + 1 / samples.length || 0));
  return (1 + rho) / (1 - rho);
}

/** Over the axes. A channel that the sensor lacks has no noise, and is left out. */
export const scatterMgOf = ({ noiseMg }: Pick<Noisy, 'noiseMg'>): number => rms(noiseMg.filter(Boolean)) || 0;

/** Standard uncertainty of each axis of a capture's mean. */
export const captureNoiseMg = (capture: Noisy): number =>
  scatterMgOf(capture) *
  Math.sqrt(correlationFactor(capture.samples) / capture.samples.length + SLOW_NOISE.capture ** 2);

/** Infinity where the slow noise alone is more than the target. */
function samplesNeeded(capture: Noisy, targetMg: number): number {
  const room = (targetMg / scatterMgOf(capture)) ** 2 - SLOW_NOISE.capture ** 2;
  return room > 0 ? Math.ceil(correlationFactor(capture.samples) / room) : Infinity;
}

/** The halves of a short, noisy capture differ by chance. More samples mend that, and starting again does not. */
const mayBeNoise = ({ worst, noiseMg }: Pick<Stillness, 'worst' | 'noiseMg'>, count: number): boolean =>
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
    const samples = this.samples.concat(fresh).slice(-most);
    this.samples = samples;
    if (samples.length < least) return null;
    const { still, level, worst, mean, noiseMg } = judgeStillness(samples, perG, limits);
    if (still) {
      this.samples = samples.slice(unsettledCount(samples, (NEGLIGIBLE_RINGING * limits.driftMg * perG) / MG_PER_G));
      if (this.samples.length < samples.length) return this.add([]);
    } else if (!mayBeNoise({ worst, noiseMg }, samples.length)) {
      // Whatever disturbed it should cost no more time than it takes to pass.
      this.samples = samples.slice(-least);
    }
    const needed = targetMg === null ? most : Math.min(most, samplesNeeded({ noiseMg, samples }, targetMg));
    return { still, level, worst, mean, noiseMg, samples, needed };
  }
}
