import { offsetRegisters } from '@/hardware/sensors/mma845x';
import { setAt, type Calibration } from '../../calibration/calibration';
import { permutationMatrix } from '../../calibration/frames';
import { MG_PER_G, scale, transform, transpose } from '../../calibration/maths/vector';
import { MODELS } from '../../calibration/models';
import { sensorErrors } from '../../calibration/sensor-errors';
import { SpokenError } from '../../core/spoken';
import { facingMeasurements } from '../../judging/facing';
import { findOutlier, fitCaptures, residualsOf, type Basis } from '../../judging/fit-captures';
import type { Recipe } from '../../recipes/recipe';
import type { GoldenReference } from '../../records/golden/find';
import type { Capture, RunRecord } from '../../records/run';
import { planPoses } from '../capture/pose-plan';
import { decodeFor, encodeFor, withRounding } from './blocks';
import { assessCompass, headingMeasurements } from './compass';
import { assessGyro, furtherTurn } from './gyroscope';
import { checkMeasurements, fitMeasurements, goldenMeasurements } from './measurements';
import type { Assessment, Method } from './method';

/** For the parts that have the MMA845x's offset registers. */
function registersFor({ sensor }: Recipe, calibration: Calibration): number[] {
  if (!('oversampling' in sensor)) return [];
  const { axes, perG } = calibration.scaling;
  const inChipMg = transform(transpose(permutationMatrix(axes)), sensorErrors(setAt(calibration)).offsetMg);
  return offsetRegisters(sensor, scale(inChipMg, perG / MG_PER_G));
}

function assess(
  basis: Basis,
  golden: GoldenReference | null,
  captures: Capture[],
  made: Capture[],
  stored?: RunRecord,
): Assessment {
  const { recipe } = basis;
  const fit = stored?.fit ?? withRounding(recipe, fitCaptures(basis, captures));
  const { calibration, residual, redundancy } = fit;
  const magnetic = recipe.compass && assessCompass(recipe, recipe.compass, captures, fit);
  const calibrations = [calibration, ...(magnetic ? [magnetic.compass.fit.calibration] : [])];
  const turning = recipe.gyro && assessGyro(basis, recipe.gyro, made, calibration);
  const measurements = [
    ...fitMeasurements(basis, captures, fit),
    ...(magnetic?.measurements ?? []),
    ...(turning?.measurements ?? []),
    ...goldenMeasurements(golden, fit),
  ];
  if (turning?.undetermined && measurements.every(({ passed }) => passed))
    throw new SpokenError('undetermined', turning.undetermined);
  return {
    summary: { model: calibration.model, redundancy, rmsMg: residual.rmsMg },
    record: {
      fit,
      compass: stored?.compass ?? magnetic?.compass,
      gyro: stored?.gyro ?? turning?.gyro,
      residuals: residualsOf(basis, captures, calibration),
      coefficients: stored?.coefficients ?? calibrations.flatMap(({ coefficients }) => coefficients),
      offsetRegisters: registersFor(recipe, calibration),
    },
    measurements,
    block: {
      encode: (serial) =>
        stored?.block
          ? Buffer.from(stored.block, 'hex')
          : encodeFor(recipe, serial, [...calibrations, ...(turning ? [turning.gyro.calibration] : [])]),
      recheck(memory) {
        const [gravity, second] = decodeFor(recipe, memory, calibration);
        const headings = recipe.compass ? headingMeasurements(recipe.compass, captures, gravity, second) : [];
        return [...checkMeasurements(basis, captures, gravity), ...headings, ...(turning?.recheck(second) ?? [])];
      },
    },
  };
}

/** Calibrates an accelerometer against gravity, and its compass or gyroscope if it has one. */
export function gravityMethod(basis: Basis, golden: GoldenReference | null): Method {
  const { poses, fit, gyro } = basis.recipe;
  return {
    plan: planPoses(basis.recipe),
    freeModel: poses.kind === 'free' ? MODELS[fit.model] : undefined,
    misses: (captures) => facingMeasurements(basis.recipe, captures).filter(({ passed }) => !passed),
    outlier: (captures) => findOutlier(basis, captures),
    furtherTurn: (made) => gyro && furtherTurn(basis, gyro, made),
    assess: (captures, made, stored) => assess(basis, golden, captures, made, stored),
  };
}
