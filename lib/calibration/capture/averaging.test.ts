import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RECORDINGS } from '@/benchmarks/public-recordings';
import { heldByIntervals, NOISY_RECORDINGS } from '@/benchmarks/real-noise';
import { Random } from '@/hardware/simulator/world/random';
import { Averager } from './averaging';
import { FLAT } from '../fixtures/pose-sets';
import { mean, rms, sum } from '../maths/statistics';
import { tour } from '../fixtures/tour';
import { add, angleDeg, scale, sphereLattice } from '../maths/vector';

const PLAN = { perG: 1000, limits: { scatterMg: 4, driftMg: 3 }, targetMg: 0.1, most: 1000 };

/** Noise of 0.7 mg, in which each sample keeps `rho` of the one before. */
function capture(random, rho, plan = PLAN) {
  const averager = new Averager(plan);
  let last = random.vector(0.7);
  const next = () => (last = add(scale(last, rho), random.vector(0.7 * Math.sqrt(1 - rho * rho))));
  for (;;) {
    const average = averager.add([next(), next(), next(), next()]);
    if (average?.still && averager.count >= average.needed) return average;
  }
}

test.each([
  [0, 56],
  [0.5, 167],
])('with a correlation of %d, means are as good as the target, in about %d samples', (rho, needed) => {
  const random = new Random(1);
  const captures = Array.from({ length: 300 }, () => capture(random, rho));
  expect(rms(captures.flatMap((one) => one.mean))).toBeLessThan(0.11);
  expect(Math.abs(mean(captures.map(({ samples }) => samples.length)) / needed - 1)).toBeLessThan(0.15);
});

test('a target that cannot be met ends at the most samples', () => {
  expect(capture(new Random(1), 0, { ...PLAN, targetMg: 0.001, most: 100 }).samples).toHaveLength(100);
});

test('a knock costs only the samples before it and a short look after', () => {
  const random = new Random(1);
  const averager = new Averager(PLAN);
  averager.add(Array.from({ length: 40 }, () => random.vector(0.7)));
  expect(averager.add([[9, 0, 0]]).still).toBe(false);
  const after = Array.from({ length: 25 }, () => averager.add([random.vector(0.7)]).still);
  expect(after.indexOf(true)).toBe(24);
});

test('a steady creep is never still, however noise might excuse it', () => {
  const random = new Random(1);
  const averager = new Averager({ ...PLAN, limits: { scatterMg: 4, driftMg: 1 }, most: 300 });
  const verdicts = Array.from({ length: 2000 }, (_, i) => averager.add([add(random.vector(2.5), [0.02 * i, 0, 0])]));
  expect(verdicts.filter((one) => one?.still && one.samples.length >= one.needed)).toEqual([]);
});

test.skipIf(!fs.existsSync(RECORDINGS)).each(NOISY_RECORDINGS)(
  "95 % intervals hold the differences of $file's captures",
  async (recording) => {
    const { percent, count } = await heldByIntervals(recording);
    expect(count).toBeGreaterThan(500);
    expect(Math.abs(percent - 95)).toBeLessThanOrEqual(3);
  },
);

test.each([40, 300])('ringing that decays in %i ms is waited out, and no longer', (decayMs) => {
  const random = new Random(2);
  const ringMg = (i) => 9 * Math.exp((-10 * i) / decayMs);
  const captures = Array.from({ length: 50 }, () => {
    const averager = new Averager(PLAN);
    for (let i = 0; ; i++) {
      const average = averager.add([add(random.vector(0.7), [ringMg(i) * Math.sin(0.8 * i), 0, 0])]);
      if (average?.still && averager.count >= average.needed)
        return { skipped: i + 1 - averager.count, scatterMg: average.noiseMg[0] };
    }
  });
  expect(mean(captures.map(({ scatterMg }) => scatterMg))).toBeLessThan(1);
  expect(10 * mean(captures.map(({ skipped }) => skipped))).toBeLessThan(3 * decayMs);
});

const turningDeg = (directions) => sum(directions.slice(1).map((next, i) => angleDeg(directions[i], next)));

test('no other order of poses takes less turning than the tour', () => {
  const poses = fc.shuffledSubarray(sphereLattice(30), { minLength: 2, maxLength: 8 });
  fc.assert(
    fc.property(poses, (given) => {
      const order = tour(FLAT, given, (one) => one);
      expect(new Set(order)).toEqual(new Set(given));
      expect(turningDeg([FLAT, ...order])).toBeLessThanOrEqual(turningDeg([FLAT, ...given]) + 1e-6);
    }),
  );
});
