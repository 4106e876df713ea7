import { FXOS8700_COUNTS_PER_UT } from '@/hardware/sensors/mma845x';
import { gravityFrom, type Calibration, type Scaling } from '../../calibration/calibration';
import type { Fit } from '../../calibration/fitting/fit';
import { axesOf } from '../../calibration/frames';
import { largest, mean, rms, standardDeviation } from '../../calibration/maths/statistics';
import { AXES, centroid, length, vec3 } from '../../calibration/maths/vector';
import {
  fitCompass,
  headingDeg,
  headingDifferenceDeg,
  NOMINAL_FIELD_UT,
  type Compass,
} from '../../calibration/other-sensors/compass';
import { isPlumblineError } from '../../core/errors';
import { phrase } from '../../core/phrase';
import { phraseOf, SpokenError } from '../../core/spoken';
import { atMost, either, measure } from '../../judging/outcome';
import type { Recipe } from '../../recipes/recipe';
import type { Capture, Measurement } from '../../records/run';

type Settings = NonNullable<Recipe['compass']>;

/** A magnetometer reads along its axes, where an accelerometer reads against them. */
function fieldScalingOf({ mounting }: Recipe): Scaling {
  const axes = axesOf(mounting);
  return { zero: [0, 0, 0], perG: NOMINAL_FIELD_UT * FXOS8700_COUNTS_PER_UT, axes: vec3((axis) => -axes[axis]) };
}

/** The check poses tilt the unit different ways at one heading. Each is held to their mean, so north need not be known. */
export function headingMeasurements(
  settings: Settings,
  captures: Capture[],
  gravity: Calibration,
  field: Calibration,
): Measurement[] {
  const checks = captures.filter(({ role }) => role === 'check');
  const headings = checks.map((one) =>
    headingDeg(gravityFrom(gravity, one.mean), gravityFrom(field, centroid(one.fields))),
  );
  const apart = headings.map((heading) => headingDifferenceDeg(heading, headings[0]));
  return checks.map(({ label }, i) =>
    measure(`${label}.heading`, apart[i] - mean(apart), '°', either(settings.headingDeg)),
  );
}

export function assessCompass(
  recipe: Recipe,
  settings: Settings,
  captures: Capture[],
  { calibration, uncertainty }: Fit,
): { compass: Compass; measurements: Measurement[] } {
  const poses = captures
    .filter(({ role }) => role === 'fit')
    .map(({ fields, mean: reading }) => ({
      reading: centroid(fields),
      noise:
        rms(AXES.map((_, axis) => standardDeviation(fields.map((field) => field[axis])))) / Math.sqrt(fields.length),
      gravity: gravityFrom(calibration, reading),
    }));
  let compass: Compass;
  try {
    // A turn of the frame moves two cross terms in opposite ways, so theirs is its uncertainty.
    const frameRad = rms([1, 2, 5].map((i) => uncertainty.coefficients[i]));
    compass = fitCompass(poses, settings.model, fieldScalingOf(recipe), frameRad);
  } catch (error) {
    if (!isPlumblineError(error)) throw error;
    throw new SpokenError(
      'undetermined',
      phrase('run.magnetometerCannotFitted', { nominalFieldUt: NOMINAL_FIELD_UT, why: phraseOf(error) }),
    );
  }
  const field = compass.fit.calibration;
  const worst = largest(captures.map(({ fields }) => Math.abs(length(gravityFrom(field, centroid(fields))) - 1)));
  const measurements = [
    measure('hardIron', length(compass.hardIronUt), 'µT', atMost(settings.hardIronUt)),
    measure('softIron', compass.softIronPercent, '%', atMost(settings.softIronPercent)),
    measure('field', compass.fieldUt, 'µT', settings.fieldUt),
    measure('fieldError', 100 * worst, '%', atMost(settings.fieldErrorPercent)),
    ...headingMeasurements(settings, captures, calibration, field),
  ];
  return { compass, measurements };
}
