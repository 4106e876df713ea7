import { expect, test } from 'vitest';
import { Shop, worstError } from '@/benchmarks/population';
import { surveyCautions } from './fixture';
import { median } from './statistics';
import { surveyFixture } from './survey';
import { RAD_PER_DEG, rotation, transform } from './vector';

const SEEDS = Array.from({ length: 12 }, (_, seed) => seed);
const leaned = (u, degrees) => transform(rotation([0, degrees * RAD_PER_DEG, 0]), u);
const surveyed = (readings, facesDeg) =>
  surveyFixture(readings, { poseSet: 'cube', facesDeg, surveyedAt: new Date(0) });

/** A fixture whose probe has a front face that leans, and a unit's true and stated error with what `survey` makes of it. */
function trial(seed, leanDeg, survey) {
  const shop = new Shop(seed);
  shop.jig.trueFace = (nominal) => (nominal[0] === 1 ? leaned(nominal, leanDeg) : nominal);
  const result = survey(shop.surveyReadings(), leanDeg);
  const unit = shop.unit();
  const fit = shop.calibrate(unit)(result);
  return {
    cautions: surveyCautions(result),
    trueMg: worstError(unit, fit).vectorMg,
    statedMg: fit.uncertainty.worstVectorMg,
  };
}

test.each([
  [1, undefined],
  [3, undefined],
  [1, 0.02],
])('a front face that leans by %d°, said to be within %s, is outweighed by the drawing', (leanDeg, facesDeg) => {
  const trials = SEEDS.map((seed) => trial(seed, leanDeg, (readings) => surveyed(readings, facesDeg)));
  expect(trials.filter(({ trueMg, statedMg }) => trueMg > statedMg).length).toBeLessThanOrEqual(1);
  expect(median(trials.map(({ trueMg }) => trueMg))).toBeLessThan(5);
  expect(trials[0].cautions.some((caution) => /from square/.test(caution))).toBe(leanDeg === 3 || facesDeg === 0.02);
});

test.each([1, 3])(
  'a stored survey that believed a face leaning by %d° keeps its angles, and states its true error',
  (leanDeg) => {
    // Two faces that are believed share the lean between them.
    const believed = (readings) => {
      const halved = { flat: leanDeg / 2, side: -leanDeg / 2 };
      const survey = surveyed(
        readings.map(({ label, u }) => ({ label, u: leaned(u, halved[label] ?? 0) })),
        0,
      );
      return { ...survey, alignment: { measured: true, uncertaintyDeg: [0.02, 0.02, 0.02] } };
    };
    const trials = SEEDS.map((seed) => trial(seed, leanDeg, believed));
    expect(median(trials.map(({ trueMg }) => trueMg))).toBeGreaterThan(7 * leanDeg);
    expect(trials.filter(({ trueMg, statedMg }) => trueMg > statedMg)).toEqual([]);
    expect(median(trials.map(({ trueMg, statedMg }) => statedMg / trueMg))).toBeLessThan(2);
    expect(trials[0].cautions[0]).toMatch(/took its reference faces as perfect/);
  },
);

test('true faces show a fixture that is turned as a whole, and overrule its drawing', () => {
  const shop = new Shop(1);
  const drawn = shop.jig.truePose.bind(shop.jig);
  shop.jig.truePose = (nominal) => leaned(drawn(nominal), 2);
  const survey = surveyed(shop.surveyReadings(), 0.02);
  const unit = shop.unit();
  expect(worstError(unit, shop.calibrate(unit)(survey)).vectorMg).toBeLessThan(3);
  expect(surveyCautions(survey)).toEqual([expect.stringMatching(/faces and the drawing disagree/)]);
});
