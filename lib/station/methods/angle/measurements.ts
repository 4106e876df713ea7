import { largest, mean } from '../../../calibration/maths/statistics';
import { angleErrorsDeg, type Ellipse } from '../../../calibration/other-sensors/ellipse';
import { atMost, either, measure } from '../../../judging/outcome';
import type { AngleRecipe } from '../../../recipes/angle-recipe';
import type { Measurement } from '../../../records/run';

export function angleMeasurements({ limits, amplitudePercent }: AngleRecipe, ellipse: Ellipse): Measurement[] {
  const { centre, amplitude, phaseDeg, residual } = ellipse;
  const outputs = ['cosine', 'sine'];
  return [
    measure('scatter', 100 * residual, '%', atMost(limits.scatterPercent)),
    ...outputs.map((name, i) =>
      measure(`outputOffset.${name}`, 100 * centre[i] - 50, '%', either(limits.outputOffsetPercent)),
    ),
    ...outputs.map((name, i) =>
      measure(
        `amplitude.${name}`,
        100 * ((100 * amplitude[i]) / amplitudePercent - 1),
        '%',
        either(limits.amplitudeErrorPercent),
      ),
    ),
    measure('mismatch', (100 * (amplitude[0] - amplitude[1])) / mean(amplitude), '%', either(limits.mismatchPercent)),
    measure('phase', phaseDeg, '°', either(limits.phaseDeg)),
    measure('angle', largest(angleErrorsDeg(ellipse).map(Math.abs)), '°', atMost(limits.angleErrorDeg)),
  ];
}
