import { setAt, type Calibration } from '../../calibration/calibration';
import { captureNoiseMg } from '../../calibration/capture/averaging';
import type { Fit } from '../../calibration/fitting/fit';
import { propagate } from '../../calibration/fitting/uncertainty';
import { best, largest, median } from '../../calibration/maths/statistics';
import { AXES, distance, MG_PER_G, RAD_PER_DEG, sphereLattice, type Vec3 } from '../../calibration/maths/vector';
import { evaluate } from '../../calibration/models';
import { mountingChangeDeg, sensorErrors } from '../../calibration/sensor-errors';
import type { Thermal } from '../../calibration/thermal';
import { facingMeasurements } from '../../judging/facing';
import { residualsOf, spansTemperatures, truthOf, type Basis } from '../../judging/fit-captures';
import { atMost, either, measure, type Limits } from '../../judging/outcome';
import type { Recipe } from '../../recipes/recipe';
import type { GoldenReference } from '../../records/golden/find';
import type { Capture, Measurement, Residual } from '../../records/run';

type Figure = [name: string, value: number, unit: string, limits: Limits];

export const selfTestMeasurements = (limits: Record<(typeof AXES)[number], Limits>, shiftMg: Vec3): Measurement[] =>
  AXES.map((axis, i) => measure(`selfTest.${axis}`, shiftMg[i], 'mg', limits[axis]));

const axesIn = ({ fit }: Recipe): string[] => AXES.slice(0, fit.model === 'planar6' ? 2 : 3);

/** Everything that is judged after the fit, the sensor's own faults first, so that they are named as the cause. */
export function fitMeasurements(basis: Basis, captures: Capture[], fit: Fit): Measurement[] {
  const { limits } = basis.recipe;
  // The median, so that one knock on the bench is not blamed on the unit.
  const noiseMg = (axis: number): number => median(captures.map((capture) => capture.noiseMg[axis]));
  const residuals = residualsOf(basis, captures, fit.calibration);
  return [
    ...axesIn(basis.recipe).map((axis, i) => measure(`noise.${axis}`, noiseMg(i), 'mg', atMost(limits.noiseMg))),
    ...coefficientMeasurements(basis.recipe, fit),
    ...facingMeasurements(basis.recipe, captures),
    ...(fit.redundancy > 0 ? worstPose(basis.recipe, residuals, 'fit') : []),
    ...worstPose(basis.recipe, residuals, 'sweep'),
    ...checkMeasurements(basis, captures, fit.calibration),
    // A fit of offsets alone cannot say what error the gains leave.
    ...(fit.calibration.model === 'offset3'
      ? []
      : [measure('worstError', fit.uncertainty.worstVectorMg, 'mg', atMost(limits.worstErrorMg))]),
  ];
}

export function checkMeasurements(basis: Basis, captures: Capture[], calibration: Calibration): Measurement[] {
  const { checkLengthMg, checkAngleDeg, guardBand } = basis.recipe.limits;
  const checks = captures.filter(({ role }) => role === 'check');
  return residualsOf(basis, checks, calibration).flatMap(({ stage, label, lengthMg, angleDeg }, i) => {
    const at = spansTemperatures(captures) ? `.t${stage + 1}` : '';
    const { nominal } = checks[i];
    const noise = { uncertainty: captureNoiseMg(checks[i]), guardBand };
    const length = measure(`${label}.length${at}`, lengthMg, 'mg', either(checkLengthMg), noise);
    if (!nominal || angleDeg === null) return [length];
    const { poseRad, seatingRad } = truthOf(basis, nominal);
    const seat = { uncertainty: Math.hypot(poseRad, seatingRad) / RAD_PER_DEG, guardBand };
    return [length, measure(`${label}.angle${at}`, angleDeg, '°', atMost(checkAngleDeg), seat)];
  });
}

/** The most that this check and the unit's first disagree, in any orientation. */
export function goldenMeasurements(reference: GoldenReference | null, { calibration }: Fit): Measurement[] {
  if (!reference) return [];
  const now = setAt(calibration);
  const then = setAt(reference.calibration);
  const shiftG = largest(sphereLattice(200).map((u) => distance(evaluate(now, u), evaluate(then, u))));
  return [measure('goldenShift', MG_PER_G * shiftG, 'mg', atMost(reference.toleranceMg))];
}

function worstPose({ limits }: Recipe, all: Residual[], role: 'fit' | 'sweep'): Measurement[] {
  const residuals = all.filter((residual) => residual.role === role);
  if (residuals.length === 0) return [];
  const lengthMg = largest(residuals.map((residual) => Math.abs(residual.lengthMg)));
  const length = measure(`${role}.length`, lengthMg, 'mg', atMost(limits.checkLengthMg));
  if (residuals.some(({ angleDeg }) => angleDeg === null)) return [length];
  const angleDeg = largest(residuals.map((residual) => residual.angleDeg ?? NaN));
  return [length, measure(`${role}.angle`, angleDeg, '°', atMost(limits.checkAngleDeg))];
}

function coefficientMeasurements(recipe: Recipe, { calibration, uncertainty }: Fit): Measurement[] {
  const figuresOf = (coefficients: number[]): Figure[] => {
    const trial = { ...calibration, coefficients };
    return [...sensorFigures(recipe, trial), ...(trial.thermal ? driftFigures(recipe, trial, trial.thermal) : [])];
  };
  const uncertainties = propagate(calibration.coefficients, uncertainty.covariance, (coefficients) =>
    figuresOf(coefficients).map(([, value]) => value),
  );
  return figuresOf(calibration.coefficients).map((figure, i) =>
    measure(...figure, { uncertainty: uncertainties[i], guardBand: recipe.limits.guardBand }),
  );
}

const perAxis = (
  name: string,
  values: number[],
  unit: string,
  limit: number,
  axes: readonly string[] = AXES,
): Figure[] => axes.map((axis, i) => [`${name}.${axis}`, values[i], unit, either(limit)]);

/** A model of offsets alone says nothing of the rest, so the rest is not reported as perfect. */
function sensorFigures(recipe: Recipe, calibration: Calibration): Figure[] {
  const { limits } = recipe;
  const axes = axesIn(recipe);
  const errors = sensorErrors(setAt(calibration));
  const offsets = perAxis('offset', errors.offsetMg, 'mg', limits.offsetMg, axes);
  if (calibration.model === 'offset3') return offsets;
  return [
    ...offsets,
    ...perAxis('gain', errors.gainPercent, '%', limits.gainPercent, axes),
    ...perAxis(
      'crossAxis',
      errors.crossAxisPercent,
      '%',
      limits.crossAxisPercent,
      axes.length === 2 ? ['xy'] : ['xy', 'xz', 'yz'],
    ),
    ['mounting', errors.mountingDeg, '°', atMost(limits.mountingDeg)],
  ];
}

/** The steeper slope of the cold and the warm half of the range. */
function driftFigures({ thermal: limits }: Recipe, calibration: Calibration, { minC, maxC }: Thermal): Figure[] {
  if (!limits) return [];
  const sets = [minC, (minC + maxC) / 2, maxC].map((temperatureC) => setAt(calibration, temperatureC));
  const errors = sets.map(sensorErrors);
  const steepest = (key: 'offsetMg' | 'gainPercent'): number[] =>
    AXES.map((_, axis) =>
      best(
        [0, 1].map((i) => (2 * (errors[i + 1][key][axis] - errors[i][key][axis])) / (maxC - minC)),
        Math.abs,
      ),
    );
  const turnedDeg = largest([0, 1].map((i) => mountingChangeDeg(sets[i], sets[i + 1])));
  return [
    ...perAxis('offsetDrift', steepest('offsetMg'), 'mg/°C', limits.offsetDriftMgPerC),
    ...perAxis('gainDrift', steepest('gainPercent'), '%/°C', limits.gainDriftPercentPerC),
    ['mountingDrift', turnedDeg, '°', atMost(limits.mountingDriftDeg)],
  ];
}
