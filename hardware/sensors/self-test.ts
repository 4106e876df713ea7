import { add, centroid, distance, MG_PER_G, scale, subtract, type Vec3 } from '@/lib/calibration/maths/vector';
import type { Clock } from '@/lib/core/clock';
import { phrase } from '@/lib/core/phrase';
import { SpokenError } from '@/lib/core/spoken';
import type { SelfTest, Sensor, SensorScale } from './sensor';

const SILENCE_MS = 500;

export interface SelfTestPlan {
  /** Of the mode that `force` sets. */
  scale: SensorScale;
  /** How many samples to leave out while the part settles, and how many to average. */
  skip: number;
  count: number;
  force(on: boolean): Promise<void>;
}

async function collect(
  sensor: Pick<Sensor, 'read'>,
  { rateHz, pollMs }: SensorScale,
  count: number,
  clock: Clock,
): Promise<Vec3[]> {
  const samples: Vec3[] = [];
  for (let heardMs = clock.now(); samples.length < count;) {
    const late = clock.now() - heardMs > SILENCE_MS;
    await clock.sleep(Math.min(pollMs, (1000 * (count - samples.length)) / rateHz));
    const fresh = (await sensor.read()).samples;
    if (fresh.length > 0) heardMs = clock.now();
    else if (late) throw new SpokenError('sensor', phrase('sensor.sensorAnswersBut'));
    samples.push(...fresh);
  }
  return samples;
}

/** Off, on, and off again, so that a unit which moved meanwhile is told from one with a wrong shift. */
export async function runSelfTest(sensor: Pick<Sensor, 'read'>, plan: SelfTestPlan, clock: Clock): Promise<SelfTest> {
  const means: Vec3[] = [];
  for (const on of [false, true, false]) {
    await plan.force(on);
    const samples = await collect(sensor, plan.scale, plan.skip + plan.count, clock);
    means.push(scale(centroid(samples.slice(plan.skip)), MG_PER_G / plan.scale.perG));
  }
  const [before, during, after] = means;
  return { shiftMg: subtract(during, scale(add(before, after), 0.5)), movedMg: distance(before, after) };
}
