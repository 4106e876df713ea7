import { z } from 'zod';
import { rms, sum } from '../maths/statistics';
import { add, MG_PER_G, subtract, vec3, vec3Schema, type Vec3 } from '../maths/vector';

/** Fewer differences than this say too little of one averaging time. */
const LEAST_PAIRS = 10;
/** Over these many samples, a part's own filter has been forgotten and its drift has not begun. */
const WHITE_SAMPLES = [8, 32];
/** Averaging for twice as long must gain this much to be worth it. White noise gains 29 %. */
const LEAST_GAIN = 0.1;
const UG_PER_MG = 1000;

export const allanPointSchema = z.object({ seconds: z.number(), mg: vec3Schema });
export type AllanPoint = z.infer<typeof allanPointSchema>;

/** The overlapping Allan deviation, at each doubling of the averaging time, pooled over still stretches that are in g. */
export function allanDeviation(stretches: Vec3[][], rateHz: number): AllanPoint[] {
  const totals = stretches.map((samples) => {
    const running: Vec3[] = [[0, 0, 0]];
    for (const sample of samples) running.push(add(running[running.length - 1], subtract(sample, samples[0])));
    return running;
  });
  const points: AllanPoint[] = [];
  for (let size = 1; sum(stretches.map(({ length }) => Math.floor(length / size / 2))) >= LEAST_PAIRS; size *= 2) {
    const squares: Vec3 = [0, 0, 0];
    let count = 0;
    for (const running of totals)
      for (let at = 0; at + 2 * size < running.length; at++, count++)
        for (let axis = 0; axis < 3; axis++)
          squares[axis] += (running[at + 2 * size][axis] - 2 * running[at + size][axis] + running[at][axis]) ** 2;
    points.push({
      seconds: size / rateHz,
      mg: vec3((axis) => (MG_PER_G * Math.sqrt(squares[axis] / count / 2)) / size),
    });
  }
  return points;
}

/** One-sided, as data sheets give it: noise of density n, averaged for T seconds, leaves n / √(2T). */
export function noiseDensityUg(points: AllanPoint[], rateHz: number): Vec3 {
  const [least, most] = WHITE_SAMPLES.map((count) => count / rateHz);
  const white = points.filter(({ seconds }) => seconds >= least && seconds <= most);
  const used = white.length > 0 ? white : points.slice(-1);
  // The shorter times have the more differences behind them, so they weigh more.
  return vec3(
    (axis) =>
      UG_PER_MG *
      Math.sqrt((2 * sum(used.map(({ mg }) => mg[axis] ** 2))) / sum(used.map(({ seconds }) => 1 / seconds))),
  );
}

/**
 * The time beyond which averaging gains little more. If the curve never levels out, it is twice the last one: that is how
 * long a stretch each of its differences spans.
 */
export function bestAveragingSeconds(points: AllanPoint[], rateHz: number): number {
  const levelled = points.find(
    ({ seconds, mg }, i) =>
      seconds * rateHz >= WHITE_SAMPLES[1] && points[i + 1] && rms(points[i + 1].mg) > (1 - LEAST_GAIN) * rms(mg),
  );
  return levelled?.seconds ?? 2 * points[points.length - 1].seconds;
}
