import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { covered, LINEAR_UNITS, Shop, surveyOf, worstError } from '@/benchmarks/population';
import { Random } from '@/hardware/simulator/world/random';
import { drawTruth, respond, trueCoefficients } from '@/hardware/simulator/world/truth';
import { applyCalibration, setAt } from '../calibration';
import { fitPoses } from './fit';
import { knownPose, poseErrorDeg } from '../fixtures/fixture';
import { localGravityMPerS2 } from '../gravity';
import { evaluate } from '../models';
import { gravityAt, POSE_SETS } from '../fixtures/pose-sets';
import { mean, median, rms } from '../maths/statistics';
import { add, angleDeg, length, sphereLattice } from '../maths/vector';

const directions = (set) => POSE_SETS[set].map(gravityAt);
const observe = (gravities, read) =>
  gravities.map((gravity) => ({ u: read(gravity), noiseG: 1e-4, pose: knownPose(gravity, null) }));
const unitFrom = (seed) => drawTruth(new Random(seed), LINEAR_UNITS);
const ring = Array.from({ length: 24 }, (_, i) => gravityAt({ pitchDeg: 0, rollDeg: 15 * i }));

test.each([
  ['two', 1.147],
  ['triangle', 0.707],
  ['tetrahedron', 0.32],
  ['octahedron', 0.209],
  ['cube', 0.174],
])('the %s poses keep %f g apart in every channel', (set, gap) => {
  const all = directions(set);
  const gaps = all.flatMap((a, i) => all.slice(0, i).flatMap((b) => a.map((value, axis) => Math.abs(value - b[axis]))));
  expect(Math.min(...gaps)).toBeCloseTo(gap, 3);
});

test('linear12 recovers any linear unit, weighted or not', () => {
  fc.assert(
    fc.property(
      fc.nat(),
      fc.constantFrom('tetrahedron', 'octahedron', 'cube', 'faces'),
      fc.boolean(),
      (seed, set, weighted) => {
        const unit = unitFrom(seed);
        const { coefficients } = fitPoses(
          observe(directions(set), (g) => respond(unit, g)),
          { model: 'linear12', weighted },
        ).calibration;
        trueCoefficients(unit).forEach((truth, i) => expect(coefficients[i]).toBeCloseTo(truth, 9));
      },
    ),
  );
});

test('ellipsoid10 puts any linear unit on the sphere, with no angles', () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const unit = unitFrom(seed);
      expect(
        worstError(
          unit,
          fitPoses(
            observe(sphereLattice(14), (g) => respond(unit, g)),
            { model: 'ellipsoid10' },
          ),
        ).radialMg,
      ).toBeLessThan(1e-6);
    }),
    { numRuns: 30 },
  );
});

test.each([
  ['offset3', [1, 1, 1]],
  ['linear6', [1.02, 0.97, 1.05]],
  ['sphere4', [1.03, 1.03, 1.03]],
  ['ellipsoid7', [1.02, 0.97, 1.05]],
])('%s recovers its own terms', (model, gains) => {
  const offset = [0.03, -0.05, 0.01];
  const { coefficients } = fitPoses(
    observe(sphereLattice(12), (g) => g.map((value, i) => (value - offset[i]) / gains[i])),
    { model },
  ).calibration;
  [gains[0], 0, 0, 0, gains[1], 0, 0, 0, gains[2], ...offset].forEach((truth, i) =>
    expect(coefficients[i]).toBeCloseTo(truth, 9),
  );
});

test('cubic15 follows a non-linear unit that linear12 cannot', () => {
  const unit = { ...unitFrom(1), cubic: [0.01, -0.008, 0.006] };
  const error = (model) =>
    worstError(
      unit,
      fitPoses(
        observe(directions('cube'), (g) => respond(unit, g)),
        { model },
      ),
    ).radialMg;
  expect(error('cubic15')).toBeLessThan(error('linear12') / 4);
});

test.each([
  ['linear12', directions('triangle'), /four poses that do not lie in one plane/],
  ['linear12', ring, /not lie in one plane/],
  ['linear6', directions('faces').slice(0, 2), /differ on every axis/],
  ['cubic15', directions('faces'), /four different values/],
  ['ellipsoid10', directions('cube'), /9 distinct directions/],
  ['ellipsoid10', Array(20).fill(directions('faces')).flat(), /9 distinct directions, and there are 6/],
  ['sphere4', ring, /one plane/],
])('%s refuses poses that cannot determine it (%#)', (model, gravities, reason) => {
  const random = new Random(2);
  expect(() =>
    fitPoses(
      observe(gravities, (g) => add(g, random.vector(0.002))),
      { model },
    ),
  ).toThrow(reason);
});

test('a dead axis and a reading that is not finite are refused', () => {
  expect(() =>
    fitPoses(
      observe(directions('cube'), ([x, y]) => [x, y, 0.1]),
      { model: 'linear12' },
    ),
  ).toThrow(/axis may be dead/);
  expect(() =>
    fitPoses(
      observe(directions('cube'), () => [NaN, 0, 1]),
      { model: 'linear12' },
    ),
  ).toThrow(/not a finite number/);
});

test('an exact fit has no redundancy and no leave-one-out error', () => {
  expect(
    fitPoses(
      observe(directions('tetrahedron'), (g) => g),
      { model: 'linear12' },
    ),
  ).toMatchObject({ redundancy: 0, leaveOneOut: null });
});

test('the leave-one-out error is what refitting without each pose gives', () => {
  const random = new Random(3);
  const poses = observe(sphereLattice(20), (g) => add(g, random.vector(0.001)));
  const refitted = poses.map(
    ({ u }, i) =>
      length(evaluate(fitPoses(poses.toSpliced(i, 1), { model: 'ellipsoid10' }).calibration.coefficients, u)) - 1,
  );
  expect(fitPoses(poses, { model: 'ellipsoid10' }).leaveOneOut.rmsMg).toBeCloseTo(1000 * rms(refitted), 1);
});

test("on a crooked cube, only the leave-one-out error of the whole vector shows the fixture's error", () => {
  const shop = new Shop(1);
  const { rmsMg, vectorRmsMg } = shop.calibrate(shop.unit())(null).leaveOneOut;
  expect([rmsMg < 1, vectorRmsMg > 5]).toEqual([true, true]);
});

test('a pose that disagrees is named', () => {
  const poses = observe(directions('cube'), (g) => g);
  expect(fitPoses(poses, { model: 'linear12', weighted: true }).suspect).toBeNull();
  poses[5].u = gravityAt({ pitchDeg: -9, rollDeg: -163 });
  expect(fitPoses(poses, { model: 'linear12', weighted: true }).suspect).toBe(5);
});

describe('survey', () => {
  test('finds the true poses and the seating scatter', () => {
    const shop = new Shop(1);
    const survey = surveyOf(shop.surveyReadings());
    const missDeg = survey.poses.map(({ nominal, measured }) =>
      angleDeg(gravityAt(measured), shop.jig.truePose(gravityAt(nominal))),
    );
    expect(rms(missDeg)).toBeLessThan(0.07);
    expect(rms(survey.poses.map(poseErrorDeg))).toBeGreaterThan(0.25);
    expect(survey.seatingDeg).toBeCloseTo(0.05, 1.7);
    expect(survey).toMatchObject({ alignment: { measured: true }, probe: { cubic: false } });
  });

  test('says when alignment was not measured, and takes cubic terms when they help', () => {
    const readings = new Shop(1, { ...LINEAR_UNITS, cubicMg: 5 })
      .surveyReadings()
      .filter(({ label }) => label !== 'side');
    expect(surveyOf(readings)).toMatchObject({ alignment: { measured: false }, probe: { cubic: true } });
  });

  test('refuses missing, swapped and mirrored poses', () => {
    const readings = new Shop(1).surveyReadings();
    expect(() => surveyOf(readings.filter(({ label }) => label !== '4'))).toThrow(
      /pose 4 of the cube was never seated/,
    );
    expect(() =>
      surveyOf(readings.map((one) => ({ ...one, label: { 1: '2', 2: '1' }[one.label] ?? one.label }))),
    ).toThrow(/Check the order/);
    expect(() => surveyOf(readings.map(({ label, u }) => ({ label, u: u.with(0, -u[0]) })))).toThrow(/Check the order/);
    expect(() =>
      surveyOf(readings.filter(({ label }) => label !== 'free').filter(({ label }) => /\d/.test(label))),
    ).toThrow(/distinct directions/);
  });

  test('beats ordinary least squares, and its intervals hold the truth', () => {
    const units = Array.from({ length: 60 }, (_, seed) => {
      const shop = new Shop(seed);
      const survey = surveyOf(shop.surveyReadings());
      const unit = shop.unit();
      const fit = shop.calibrate(unit);
      const gain = worstError(unit, fit(null, { weighted: false })).radialMg / worstError(unit, fit(survey)).radialMg;
      return { gain, covered: [...covered(unit, fit(survey)), ...covered(unit, fit(null))] };
    });
    expect(median(units.map(({ gain }) => gain))).toBeGreaterThan(7);
    expect(mean(units.flatMap((unit) => unit.covered))).toBeCloseTo(0.95, 1.3);
  });
});

describe('temperature', () => {
  const withGains = (gains, thermal) =>
    fitPoses(
      gains.flatMap(([temperatureC, gain]) =>
        observe(directions('cube'), ([x, y, z]) => [x / gain, y, z]).map((one) => ({ ...one, temperatureC })),
      ),
      { model: 'linear12', thermal },
    ).calibration;
  const example6 = [
    [-40, 0.98916],
    [20, 0.99504],
    [85, 1.002223],
  ];

  test('AN4399 example 6', () => {
    const calibration = withGains(example6, 'quadratic');
    expect(calibration.coefficients).toHaveLength(36);
    // The note's polynomial is in T; ours is in T - 25 °C.
    const [a, b, c] = [0, 12, 24].map((at) => calibration.coefficients[at]);
    expect(a - 25 * b + 625 * c).toBeCloseTo(0.993, 6);
    expect(b - 50 * c).toBeCloseTo(1e-4, 8);
    expect(c).toBeCloseTo(1.0006e-7, 11);
    expect(setAt(calibration, 32)[0]).toBeCloseTo(0.996302, 6);
  });

  test('linear and piecewise models interpolate', () => {
    expect(setAt(withGains(example6.slice(0, 2), 'linear'), -10)[0]).toBeCloseTo((0.98916 + 0.99504) / 2, 9);
    expect(setAt(withGains(example6, 'piecewise'), 52.5)[0]).toBeCloseTo((0.99504 + 1.002223) / 2, 9);
  });

  test('a temperature outside the range is clamped and flagged', () => {
    const calibration = withGains(example6, 'quadratic');
    expect(applyCalibration(calibration, [1, 0, 0], 120)).toEqual({
      g: applyCalibration(calibration, [1, 0, 0], 85).g,
      clamped: true,
    });
    expect(applyCalibration(calibration, [1, 0, 0], 85).clamped).toBe(false);
    expect(() => applyCalibration(calibration, [1, 0, 0])).toThrow(/has none/);
  });

  test('too small a span, and too few temperatures, are refused', () => {
    expect(() =>
      withGains(
        [
          [24, 1],
          [29, 1],
        ],
        'linear',
      ),
    ).toThrow(/span only 5.0 °C/);
    expect(() => withGains(example6.slice(0, 2), 'quadratic')).toThrow(/three temperatures/);
  });
});

test('local gravity comes from latitude and height', () => {
  expect(localGravityMPerS2({ latitudeDeg: 0, heightM: 0 })).toBeCloseTo(9.78033, 5);
  expect(localGravityMPerS2({ latitudeDeg: 45, heightM: 1000 })).toBeCloseTo(9.8062 - 0.00309, 4);
  expect(localGravityMPerS2({ mPerS2: 9.79 })).toBe(9.79);
});
