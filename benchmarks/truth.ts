import type { SimulatedUnit } from '@/hardware/simulator/unit';
import { gyroBiasAt } from '@/hardware/simulator/world/gyro-truth';
import { Random } from '@/hardware/simulator/world/random';
import { Surroundings } from '@/hardware/simulator/world/surroundings';
import { respond, respondToField, respondToTilt, trueCoefficients } from '@/hardware/simulator/world/truth';
import { setAt } from '@/lib/calibration/calibration';
import { COVERAGE_95 } from '@/lib/calibration/fitting/uncertainty';
import { gravityAt } from '@/lib/calibration/fixtures/pose-sets';
import { nearestRotation } from '@/lib/calibration/maths/linear-algebra';
import { invert, multiply, RAD_PER_DEG, scale, transform, vec3, type Mat3 } from '@/lib/calibration/maths/vector';
import { evaluate, matrixOf, MODELS, OFFSET_AT } from '@/lib/calibration/models';
import { headingDeg, headingDifferenceDeg, NOMINAL_FIELD_UT } from '@/lib/calibration/other-sensors/compass';
import { angleFrom } from '@/lib/calibration/other-sensors/curve';
import { VirtualClock } from '@/lib/core/clock';
import type { FullRun } from '@/lib/records/run';

// A run's results against what the simulator knows of its unit.

/** With z unseen, and the unit on its edge, only the corner of the response that takes x and y to x and y counts. */
function planarCoefficients({ truth: { response, offset } }: SimulatedUnit): number[] {
  const matrix = invert(response.map((row, i) => vec3((j) => (i === 2 || j === 2 ? Number(i === j) : row[j]))) as Mat3);
  return [...matrix.flat(), ...scale(transform(matrix, offset), -1)];
}

/** Each fitted number's error, in its own standard uncertainties. For a curve, that is its angle every 8°. */
export function errorsInSigmas({ fit, curve, recipeDefinition: recipe }: FullRun, unit: SimulatedUnit): number[] {
  if (curve && recipe.kind === 'tilt')
    return Array.from({ length: 13 }, (_, i) => 8 * i - 48).map((deg) => {
      const reading = recipe.sensor.zero + recipe.sensor.perG * respondToTilt(unit.truth, deg * RAD_PER_DEG);
      return (angleFrom(curve, reading) - deg) / (curve.worstDeg / COVERAGE_95);
    });
  if (!fit) return [];
  const { model } = fit.calibration;
  const truth =
    model === 'planar6'
      ? planarCoefficients(unit)
      : model === 'offset3'
        ? [...new Array<number>(OFFSET_AT).fill(0), ...scale(unit.truth.offset, -1)]
        : trueCoefficients(unit.truth);
  const found = setAt(fit.calibration);
  return MODELS[model].terms.map(([i]) => (found[i] - truth[i]) / fit.uncertainty.coefficients[i]);
}

/** Heading errors, in degrees, of noiseless readings at random headings and at tilts of up to 60° from flat. */
export function headingErrorsDeg({ fit, compass }: FullRun, unit: SimulatedUnit, count: number): number[] {
  if (!fit || !compass) return [];
  const random = new Random('headings');
  const world = new Surroundings(new VirtualClock(), random);
  const errors: number[] = [];
  while (errors.length < count) {
    const gravity = gravityAt({ pitchDeg: 120 * random.uniform() - 60, rollDeg: 120 * random.uniform() - 60 });
    if (gravity[2] < Math.cos(60 * RAD_PER_DEG)) continue;
    world.turnTo(gravity, 0);
    world.headingDeg = 360 * random.uniform();
    const field = scale(respondToField(unit.iron, world.fieldAt(1)), 1 / NOMINAL_FIELD_UT);
    const found = headingDeg(
      evaluate(fit.calibration.coefficients, respond(unit.truth, gravity)),
      evaluate(compass.fit.calibration.coefficients, field),
    );
    errors.push(headingDifferenceDeg(found, world.headingDeg));
  }
  return errors;
}

/** How far each of a gyroscope's twelve coefficients is from the truth, in the axes of the calibrated accelerometer. */
export function gyroCoefficientErrors({ fit, gyro }: FullRun, unit: SimulatedUnit, celsius: number = 25): number[] {
  if (!fit || !gyro) return [];
  const axes = nearestRotation(multiply(matrixOf(setAt(fit.calibration)), unit.truth.response));
  const perSecond = gyro.clock?.source === 'sensor' ? 1 / unit.gyro.clockFactor : 1;
  const matrix = multiply(axes, invert(unit.gyro.response)).map((row) => scale(row, perSecond)) as Mat3;
  const found = setAt(gyro.calibration, celsius);
  // A reading at rest must come out as 0, whatever the matrix is out by.
  const truth = [...matrix.flat(), ...scale(transform(matrixOf(found), gyroBiasAt(unit.gyro, celsius)), -1)];
  return found.map((value, i) => value - truth[i]);
}
