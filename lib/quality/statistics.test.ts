import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { sum } from '../calibration/maths/statistics';
import { capabilityIndex, capabilityOf, histogram } from './process/capability';
import { brokenRules, controlLimits } from './process/control-chart';
import { gaugeStudy } from './gauge';

/** NIST/SEMATECH e-Handbook of Statistical Methods, section 6.3.2.2. */
const FLOW_RATES = [49.6, 47.6, 49.9, 51.3, 47.8, 51.2, 52.6, 52.4, 53.6, 52.1];

test("the individuals chart gives NIST's limits", () => {
  const limits = controlLimits(FLOW_RATES);
  for (const [name, published] of Object.entries({ centre: 50.81, meanRange: 1.8778, upper: 55.8041, lower: 45.8159 }))
    expect(limits[name]).toBeCloseTo(published, 4);
  expect(brokenRules(FLOW_RATES, limits)).toEqual(Array(10).fill(0));
});

test('one wild point does not move the centre line', () => {
  expect(controlLimits([...FLOW_RATES, ...FLOW_RATES, 0, ...FLOW_RATES]).centre).toBeCloseTo(50.81, 9);
});

test("the capability index gives NIST's example, in section 6.1.6", () => {
  expect(capabilityIndex(16, 2, { low: 8, high: 20 })).toBeCloseTo(0.6667, 4);
  expect(capabilityIndex(16, 2, { low: 8, high: null })).toBeCloseTo(1.3333, 4);
});

test('Cpk takes the moving range, and Ppk the standard deviation', () => {
  const { cpk, ppk } = capabilityOf(FLOW_RATES, { low: 45, high: 55 });
  expect(cpk).toBeCloseTo((55 - 50.81) / (55.8041 - 50.81), 4);
  expect(ppk).toBeCloseTo((55 - 50.81) / (3 * 2.03385), 4);
  expect(capabilityOf([3, 3, 3], { low: 0, high: 5 })).toMatchObject({ cpk: null, ppk: null });
});

test.each([
  [
    [0.5, -3.1],
    [0, 1],
  ],
  [
    [2.1, 0.5, 2.2, 0.1],
    [0, 0, 2, 0],
  ],
  [
    [2.1, -2.2, 0],
    [0, 0, 0],
  ],
  [
    [1.1, 1.2, -0.5, 1.3, 1.4],
    [0, 0, 0, 0, 3],
  ],
  [Array(9).fill(-0.1), [0, 0, 0, 0, 0, 0, 0, 4, 4]],
])('the Western Electric rules on %j', (values, rules) => {
  expect(brokenRules(values, { centre: 0, upper: 3 })).toEqual(rules);
});

test('a histogram holds every value once', () => {
  fc.assert(
    fc.property(
      fc.array(
        fc.integer().map((n) => n / 1000),
        { minLength: 1 },
      ),
      (values) => {
        expect(sum(histogram(values).map(({ count }) => count))).toBe(values.length);
      },
    ),
  );
});

describe('gauge R&R', () => {
  /** The worked example of the AIAG Measurement Systems Analysis manual, 4th edition, in hundredths: appraiser, trial, part. */
  const AIAG = [
    [
      '29 -56 134 47 -80 2 59 -31 226 -136',
      '41 -68 117 50 -92 -11 75 -20 199 -125',
      '64 -58 127 64 -84 -21 66 -17 201 -131',
    ],
    [
      '8 -47 119 1 -56 -20 47 -63 180 -168',
      '25 -122 94 103 -120 22 55 8 212 -162',
      '7 -68 134 20 -128 6 83 -34 219 -150',
    ],
    [
      '4 -138 88 14 -146 -29 2 -46 177 -149',
      '-11 -113 109 20 -107 -67 1 -56 145 -177',
      '-15 -96 67 11 -145 -49 21 -49 187 -216',
    ],
  ];

  test("gives the AIAG manual's answers", () => {
    const study = gaugeStudy(
      Array.from({ length: 10 }, (_, part) =>
        AIAG.map((trials) => trials.map((trial) => trial.split(' ')[part] / 100)),
      ),
    );
    expect(study.anova.map(({ squares }) => squares)).toEqual(
      [88.3619, 3.1673, 0.359, 2.7589].map((value) => expect.closeTo(value, 4)),
    );
    expect(study.anova[2].p).toBeCloseTo(0.974, 3);
    expect((100 * study.gauge) / study.total).toBeCloseTo(27.9, 1);
    expect(study).toMatchObject({ pooled: true, distinctCategories: 4 });
  });

  test('keeps a real interaction, and works with one appraiser', () => {
    // Repeats have a mean square of 2 and the interaction one of 200, which leaves (200 - 2) / 2.
    expect(
      gaugeStudy([
        [
          [-1, 1],
          [9, 11],
        ],
        [
          [109, 111],
          [99, 101],
        ],
      ]),
    ).toMatchObject({ pooled: false, reproducibility: expect.closeTo(Math.sqrt(99), 9) });
    expect(gaugeStudy([[[-1, 1]], [[9, 11]]])).toMatchObject({
      repeatability: Math.SQRT2,
      reproducibility: 0,
      parts: 7,
    });
  });
});
