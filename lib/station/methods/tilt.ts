import { captureNoiseMg } from '../../calibration/capture/averaging';
import { anglesOf, FLAT } from '../../calibration/fixtures/pose-sets';
import { best, largest, median } from '../../calibration/maths/statistics';
import { MG_PER_G, RAD_PER_DEG } from '../../calibration/maths/vector';
import { angleFrom, fitCurve, throughPoints } from '../../calibration/other-sensors/curve';
import { atMost, either, measure } from '../../judging/outcome';
import type { TiltRecipe } from '../../recipes/tilt-recipe';
import type { Capture, Residual } from '../../records/run';
import { planPoses } from '../capture/pose-plan';
import type { Assessment, Method } from './method';

/** The angle at which a typical unit gives this reading. */
export const typicalAngleDeg = ({ references }: TiltRecipe, reading: number): number =>
  angleFrom(
    throughPoints(references.map(({ angleDeg, typicalReading }) => ({ angleDeg, reading: typicalReading }))),
    reading,
  );

const referenceDegOf = ({ nominal }: Pick<Capture, 'nominal'>): number =>
  Number(anglesOf(nominal ?? FLAT).rollDeg.toFixed(9));

function assess(recipe: TiltRecipe, captures: Capture[]): Assessment {
  const { limits, sensor, referenceDeg } = recipe;
  const references = captures
    .filter(({ role }) => role === 'fit')
    .map((capture) => {
      const [reading] = capture.mean;
      const perDeg = 1 / Math.abs(typicalAngleDeg(recipe, reading + 0.5) - typicalAngleDeg(recipe, reading - 0.5));
      const noise = (captureNoiseMg(capture) * sensor.perG) / MG_PER_G;
      return { angleDeg: referenceDegOf(capture), reading, uncertainty: Math.hypot(noise, referenceDeg * perDeg) };
    });
  const curve = fitCurve(recipe.curve.kind, references, recipe.curve.degree);
  const residuals = captures.map((capture): Residual => {
    const { stage, label, role, mean } = capture;
    return {
      stage,
      label,
      role,
      lengthMg: 0,
      angleDeg: angleFrom(curve, mean[0]) - referenceDegOf(capture),
      errorMg: null,
    };
  });

  const [low, level, high] = [-90, 0, 90].map((near) => best(references, ({ angleDeg }) => -Math.abs(angleDeg - near)));
  const typical = (angle: number): number =>
    recipe.references.find((one) => Math.abs(one.angleDeg - angle) < 1e-6)?.typicalReading ?? NaN;
  const span = (high.reading - low.reading) / (typical(high.angleDeg) - typical(low.angleDeg));
  const noiseDeg = median(captures.map(({ noiseMg }) => noiseMg[0])) / MG_PER_G / RAD_PER_DEG;
  const checks = residuals.filter(({ role }) => role === 'check');
  // Only the check angles see what the curve's form cannot follow. That is a bias, so it is added whole.
  const worstDeg = curve.worstDeg + largest(checks.map(({ angleDeg }) => Math.abs(angleDeg ?? NaN)));
  return {
    summary: { curve: curve.kind, worstDeg },
    record: { curve: { ...curve, worstDeg }, residuals, coefficients: curve.coefficients },
    measurements: [
      measure('tiltNoise', noiseDeg, '°', atMost(limits.noiseDeg)),
      measure('zero', typicalAngleDeg(recipe, level.reading) - level.angleDeg, '°', either(limits.zeroDeg)),
      measure('span', 100 * (span - 1), '%', either(limits.spanPercent)),
      ...checks.map(({ label, angleDeg }) =>
        measure(`${label}.angle`, angleDeg ?? NaN, '°', either(limits.checkAngleDeg), { uncertainty: referenceDeg }),
      ),
    ],
    block: null,
  };
}

/** Gives a tilt sensor its curve from reference angles. */
export const tiltMethod = (recipe: TiltRecipe): Method => ({
  plan: planPoses(recipe),
  outlier: () => null,
  assess: (captures) => assess(recipe, captures),
});
