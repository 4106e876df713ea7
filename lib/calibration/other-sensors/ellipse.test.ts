import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CodeSearch } from './code-search';
import { angleErrorsDeg, fitEllipse, turnCovered } from './ellipse';
import { RAD_PER_DEG } from '../maths/vector';

const between = (min, max) => fc.integer({ min: 0, max: 1000 }).map((n) => min + ((max - min) * n) / 1000);
const trace = ({ centre, amplitude, phaseDeg }, degrees = 360) =>
  Array.from({ length: degrees }, (_, at) => [
    centre[0] + amplitude[0] * Math.cos(at * RAD_PER_DEG),
    centre[1] + amplitude[1] * Math.sin((at + phaseDeg) * RAD_PER_DEG),
  ]);
const PERFECT = { centre: [0.5, 0.5], amplitude: [0.4, 0.4], phaseDeg: 0 };

test('an ellipse fit recovers offsets, amplitudes and phase', () => {
  const pair = (min, max) => fc.tuple(between(min, max), between(min, max));
  fc.assert(
    fc.property(
      fc.record({ centre: pair(0.4, 0.6), amplitude: pair(0.05, 0.45), phaseDeg: between(-10, 10) }),
      (truth) => {
        const { centre, amplitude, phaseDeg } = fitEllipse(trace(truth, 300));
        expect([...centre, ...amplitude, phaseDeg]).toEqual(
          [...truth.centre, ...truth.amplitude, truth.phaseDeg].map((value) => expect.closeTo(value, 8)),
        );
      },
    ),
  );
});

test('a line, or no points, is no ellipse, and half a turn is not a turn', () => {
  expect([fitEllipse([]), fitEllipse(trace({ ...PERFECT, phaseDeg: 90 }))]).toEqual([null, null]);
  expect([turnCovered([]), turnCovered(trace(PERFECT, 180)) < 0.9, turnCovered(trace(PERFECT))]).toEqual([0, true, 1]);
});

test.each([
  ['an offset of 1 % of the amplitude', { centre: [0.504, 0.5] }, 0.01 / RAD_PER_DEG],
  ['a mismatch of 1 %', { amplitude: [0.404, 0.4] }, 0.005 / RAD_PER_DEG],
  ['a phase error of 1°', { phaseDeg: 1 }, 0.5],
])('%s gives its first-order angle error', (_, change, worstDeg) => {
  expect(Math.max(...angleErrorsDeg({ ...PERFECT, ...change }))).toBeCloseTo(worstDeg, 2);
});

test("the code search finds the best code, whatever the step's sign, size and encoding", () => {
  const knob = fc.record({
    size: fc.constantFrom(8, 16, 32),
    signed: fc.boolean(),
    step: fc.constantFrom(-2, -0.01, 0.3),
    aim: between(-0.6, 0.6),
  });
  fc.assert(
    fc.property(knob, ({ size, signed, step, aim }) => {
      const errorOf = (code) => step * ((signed ? code - (code >= size / 2 ? size : 0) : code - size / 2) - aim * size);
      const search = new CodeSearch(size, signed ? 0 : size / 2);
      while (!search.done) search.take(errorOf(search.code));
      expect(Math.abs(errorOf(search.code))).toBeCloseTo(
        Math.min(...Array.from({ length: size }, (_, code) => Math.abs(errorOf(code)))),
        9,
      );
    }),
    { numRuns: 500 },
  );
});
