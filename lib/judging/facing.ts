import { scaleReading } from '../calibration/calibration';
import { FACINGS } from '../calibration/fixtures/pose-sets';
import { angleDeg } from '../calibration/maths/vector';
import { scalingOf, type Recipe } from '../recipes/recipe';
import type { Capture, Measurement } from '../records/run';
import { atMost, measure, type Limits } from './outcome';

/** How far from upright a unit may stand on one of its sides, and its offsets make it seem. */
const STANDING_DEG = 15;

export const facingLimits = ({ limits }: Recipe): Limits => atMost(limits.mountingDeg + STANDING_DEG);

/** With no jig: how far each pose on a known side is from that side. It is taken before the fit, which cannot mend it. */
export function facingMeasurements(recipe: Recipe, captures: Capture[]): Measurement[] {
  return captures
    .filter(({ label }) => label in FACINGS)
    .map(({ label, mean }) => {
      const offDeg = angleDeg(scaleReading(scalingOf(recipe), mean), FACINGS[label]);
      return measure(`${label}.angle`, offDeg, '°', facingLimits(recipe));
    });
}
