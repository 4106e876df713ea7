import fc from 'fast-check';
import { expect, test } from 'vitest';
import { angleFrom, fitCurve } from './curve';

const references = (...pairs) => pairs.map(([angleDeg, reading]) => ({ angleDeg, reading }));

test("AN1005's linear example", () => {
  const curve = fitCurve('linear', references([-20, 26_055], [0, 33_234], [20, 40_379]));
  expect(curve.coefficients[1]).toBeCloseTo(358.1, 6);
  expect(angleFrom(curve, 29_655)).toBeCloseTo(-9.99, 2);
});

test("AN1005's interpolation, with 57878 for its misprinted 56878", () => {
  expect(angleFrom(fitCurve('multi-point', references([50, 54_213], [55, 57_878])), 56_412)).toBeCloseTo(53, 6);
});

test("AN1005's polynomial", () => {
  const readings = [56_668, 46_553, 36_140, 32_845, 31_207, 21_913, 9586];
  const curve = fitCurve(
    'polynomial',
    references(...[60, 42, 12, 0, -6, -36, -60].map((deg, i) => [deg, readings[i]])),
  );
  expect(angleFrom(curve, 41_643)).toBeCloseTo(30.001695, 6);
});

test('readings that turn back, or too few of them, are refused', () => {
  expect(() => fitCurve('multi-point', references([0, 1], [1, 3], [2, 2]))).toThrow(/rise, or fall, all the way/);
  expect(() => fitCurve('polynomial', references([0, 1], [1, 3]), 2)).toThrow(/needs 3 reference angles/);
});

test('a multi-point curve, and a polynomial of full degree, pass through their references', () => {
  const steps = fc.array(fc.integer({ min: 500, max: 5000 }), { minLength: 2, maxLength: 7 });
  fc.assert(
    fc.property(steps, fc.constantFrom(1, -1), fc.constantFrom('multi-point', 'polynomial'), (rises, sign, kind) => {
      let reading = 32_768;
      const points = references(...rises.map((rise, i) => [10 * i - 20, (reading += sign * rise)]));
      const curve = fitCurve(kind, points);
      for (const point of points) expect(angleFrom(curve, point.reading)).toBeCloseTo(point.angleDeg, 6);
    }),
  );
});
