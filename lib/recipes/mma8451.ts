import { USUAL_NON_LINEARITY_MG } from '../calibration/fitting/uncertainty';
import { UNSURVEYED } from '../calibration/fixtures/fixture';
import type { PoseSetName } from '../calibration/fixtures/pose-sets';
import type { Recipe } from './recipe';
import { ANY_SERIAL } from './serial';

/** Check poses lie as far from the fit poses as they can, where a fit is weakest. */
export function onFixture(set: PoseSetName, ...checks: [pitchDeg: number, rollDeg: number][]): Recipe['poses'] {
  return {
    kind: 'fixture',
    set,
    angles: [],
    order: 'least-turning',
    checks: checks.map(([pitchDeg, rollDeg]) => ({ pitchDeg, rollDeg })),
    ...UNSURVEYED,
    jig: null,
  };
}

/** The default recipe, which the other built-in ones vary. */
export const CUBE_RECIPE: Recipe = {
  kind: 'accelerometer',
  format: 1,
  name: 'mma8451-cube',
  description: 'MMA8451Q, 12 coefficients from the eight cube poses',
  sensor: {
    part: 'mma8451q',
    address: '0x1D',
    rangeG: 2,
    rateHz: 100,
    oversampling: 'high-resolution',
    lowNoise: true,
  },
  mounting: { x: 'forward', y: 'left', z: 'up' },
  frame: 'ned',
  store: { part: 'm24m01-d', address: '0x50' },
  layout: null,
  serial: ANY_SERIAL,
  poses: onFixture('cube', [-45, 30], [15, -45]),
  sweepPoses: 0,
  capture: {
    seconds: 0.5,
    targetMg: 0.1,
    mostSeconds: 3,
    toleranceDeg: 15,
    roughZero: false,
    stillness: { scatterMg: 4, driftMg: 1 },
  },
  fit: { model: 'linear12', weighted: true, unmodelledMg: 0.2, nonLinearityMg: USUAL_NON_LINEARITY_MG, lots: [] },
  thermal: null,
  compass: null,
  gyro: null,
  limits: {
    // No limits are published. These are about a third to three times the typical 88, 125 and 820 mg.
    selfTestMg: { x: [30, 270], y: [40, 380], z: [270, 2400] },
    noiseMg: 1.5,
    offsetMg: 120,
    gainPercent: 8,
    crossAxisPercent: 2.5,
    mountingDeg: 5,
    // Wide enough for a fixture with no survey. docs/recipes.md says how to tighten them.
    checkLengthMg: 10,
    checkAngleDeg: 1.6,
    worstErrorMg: 20,
    guardBand: 0,
  },
  lockPolicy: 'automatic',
  maxRetests: 2,
};
