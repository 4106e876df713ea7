import { offsetRegisters } from '@/hardware/sensors/mma845x';
import { setAt, type Calibration } from '../../calibration/calibration';
import { permutationMatrix } from '../../calibration/frames';
import { MG_PER_G, scale, transform, transpose } from '../../calibration/maths/vector';
import { MODELS } from '../../calibration/models';
import { sensorErrors } from '../../calibration/sensor-errors';
import type { Recipe } from '../../recipes/recipe';
import type { GoldenReference } from '../../records/golden/find';
import type { Capture } from '../../records/run';
import { figure } from '../../records/titles';
import { planPoses } from '../capture/pose-plan';
import { decodeFor, encodeFor, withRounding } from './blocks';
import { assessCompass, headingMeasurements } from './compass';
import { facingMeasurements } from './facing';
import { findOutlier, fitCaptures, residualsOf, type Basis } from './fit-captures';
import { checkMeasurements, fitMeasurements, goldenMeasurements } from './measurements';
import type { Assessment, Method } from './method';

/** For the parts that have the MMA845x's offset registers. */
function registersFor({ sensor }: Recipe, calibration: Calibration): number[] {
  if (!('oversampling' in sensor)) return [];
  const { axes, perG } = calibration.scaling;
  const inChipMg = transform(transpose(permutationMatrix(axes)), sensorErrors(setAt(calibration)).offsetMg);
  return offsetRegisters(sensor, scale(inChipMg, perG / MG_PER_G));
}

function assess(basis: Basis, golden: GoldenReference | null, captures: Capture[]): Assessment {
  const { recipe } = basis;
  const fit = withRounding(recipe, fitCaptures(basis, captures));
  const { calibration, residual, redundancy } = fit;
  const magnetic = recipe.compass && assessCompass(recipe, recipe.compass, captures, fit);
  const calibrations = [calibration, ...(magnetic ? [magnetic.compass.fit.calibration] : [])];
  return {
    summary: `${calibration.model}, ${redundancy === 0 ? 'no redundancy' : `${figure(residual.rmsMg)} mg RMS`}`,
    record: {
      fit,
      compass: magnetic?.compass,
      residuals: residualsOf(basis, captures, calibration),
      coefficients: calibrations.flatMap(({ coefficients }) => coefficients),
      offsetRegisters: registersFor(recipe, calibration),
    },
    measurements: [
      ...fitMeasurements(basis, captures, fit),
      ...(magnetic?.measurements ?? []),
      ...goldenMeasurements(golden, fit),
    ],
    block: {
      encode: (serial) => encodeFor(recipe, serial, calibrations),
      recheck(memory) {
        const [gravity, field] = decodeFor(recipe, memory, calibration);
        const headings = recipe.compass ? headingMeasurements(recipe.compass, captures, gravity, field) : [];
        return [...checkMeasurements(basis, captures, gravity), ...headings];
      },
    },
  };
}

/** Calibrates an accelerometer against gravity, and its compass if it has one. */
export function gravityMethod(basis: Basis, golden: GoldenReference | null): Method {
  const { poses, fit } = basis.recipe;
  return {
    plan: planPoses(basis.recipe),
    freeModel: poses.kind === 'free' ? MODELS[fit.model] : undefined,
    misses: (captures) => facingMeasurements(basis.recipe, captures).filter(({ passed }) => !passed),
    outlier: (captures) => findOutlier(basis, captures),
    assess: (captures) => assess(basis, golden, captures),
  };
}
