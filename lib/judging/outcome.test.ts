import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inEnglish } from '../core/voice';
import { measure, verdictOf } from './outcome';

const offset = (value, options) => measure('offset.x', value, 'mg', [-10, 10], options);

test('no measurements, no limits, or a value that is not finite, is never a pass', () => {
  expect(verdictOf([]).outcome).toBe('error');
  for (const value of [NaN, Infinity, -Infinity]) expect(verdictOf([offset(0), offset(value)]).outcome).toBe('error');
  expect(verdictOf([offset(0, { uncertainty: NaN })]).outcome).toBe('error');
  expect(verdictOf([measure('free', 0, 'mg', [null, null])]).outcome).toBe('fail');
});

test('a run passes exactly when every value is within its limits', () => {
  fc.assert(
    fc.property(
      fc.array(fc.oneof(fc.double({ min: -11, max: 11 }), fc.constantFrom(10, -10)), { minLength: 1 }),
      (values) => {
        expect(verdictOf(values.map((value) => offset(value))).outcome === 'pass').toBe(
          values.every((value) => Math.abs(value) <= 10),
        );
      },
    ),
  );
});

test('a failure gives the value and the limit, whatever the measurement claims', () => {
  const { outcome, cause, reason } = verdictOf([{ ...offset(12.34), passed: true }]);
  expect([outcome, cause, inEnglish(reason)]).toEqual([
    'fail',
    'offset.x',
    'Offset X is 12.3 mg; the limit is ±10 mg.',
  ]);
});

test('a guard band draws the limit in', () => {
  expect(offset(8.5, { uncertainty: 1, guardBand: 2 }).passed).toBe(false);
  expect(offset(-7.5, { uncertainty: 1, guardBand: 2 }).passed).toBe(true);
});
