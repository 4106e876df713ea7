import { expect, test } from 'vitest';
import { Shop, surveyOf } from '@/benchmarks/population';
import { respond } from '@/hardware/simulator/world/truth';
import { measuredSurface, rawSurface, uncertaintySurface } from './surface';
import { angleDeg, length, sphereLattice } from '../maths/vector';

const shop = new Shop(1);
const unit = shop.unit();
const fit = shop.calibrate(unit)(surveyOf(shop.surveyReadings()));

test('"before" is the raw sensor\'s true error', () => {
  for (const gravity of sphereLattice(50)) {
    expect(Math.abs(rawSurface(fit, 'radial')(gravity) - 1000 * (length(respond(unit, gravity)) - 1))).toBeLessThan(
      1.5,
    );
    expect(Math.abs(rawSurface(fit, 'tilt')(gravity) - angleDeg(respond(unit, gravity), gravity))).toBeLessThan(0.15);
  }
});

test('"after" is never zero', () => {
  expect(Math.min(...sphereLattice(200).map(uncertaintySurface(fit, 'radial')))).toBeGreaterThan(0.1);
});

test('a measured surface says nothing far from its poses', () => {
  const surface = measuredSurface(
    [
      [0, 0, 1],
      [1, 0, 0],
    ],
    [2, -3],
  );
  expect(
    [
      [0, 0.1, 0.995],
      [1, 0, 0],
      [0, 1, 0],
    ].map(surface),
  ).toEqual([2, -3, NaN]);
});
