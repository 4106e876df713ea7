import { scaleReading, type Calibration, type Scaling } from '../calibration/calibration';
import { STANDARD_GRAVITY_M_PER_S2 } from '../calibration/gravity';
import { solveLeastSquares } from '../calibration/maths/linear-algebra';
import { IDENTITY_SET, OFFSET_AT } from '../calibration/models';
import { quantile, sum } from '../calibration/maths/statistics';
import {
  clampTemperature,
  planThermal,
  REFERENCE_C,
  setWeights,
  type Thermal,
  type ThermalKind,
} from '../calibration/thermal';
import { add, centroid, distance, MG_PER_G, scale, subtract, vec3, type Vec3 } from '../calibration/maths/vector';
import { spreadRows, type Recording } from './recording';
import type { Sweep } from './report';

/** Drift over a whole chamber range stays well inside this; a second pose does not. */
export const ONE_POSE_G = 0.2;
const HYSTERESIS_BAND_C = 1;
const BIN_C = 0.05;

export function isOnePose(recording: Recording, { perG }: Scaling): boolean {
  const points = spreadRows(recording, 2000).map(recording.reading);
  const middle = centroid(points);
  return (
    quantile(
      points.map((point) => distance(point, middle)),
      0.99,
    ) <
    ONE_POSE_G * perG
  );
}

/** Rows of one temperature, summed, so that the fit's size does not grow with the file's. */
interface Bin {
  rows: number;
  totalC: number;
  total: Vec3;
}

/**
 * Fits how the offset drifts while a unit lies in one pose. One pose cannot tell gain from offset, so the drift is taken
 * to be offset. Unless the pose is known, the correction is zero at 25 °C.
 */
export function fitSweep(
  recording: Recording,
  temperatureAt: (row: number) => number,
  scaling: Scaling,
  kind: ThermalKind,
  truth: Vec3 | null,
): { calibration: Calibration; covariance: number[][]; sweep: Sweep } {
  const uAt = (row: number): Vec3 => scaleReading(scaling, recording.reading(row));
  const byTemperature = new Map<number, Bin>();
  for (let row = 0; row < recording.rows; row++) {
    const key = Math.round(temperatureAt(row) / BIN_C);
    const bin = byTemperature.get(key) ?? { rows: 0, totalC: 0, total: [0, 0, 0] };
    byTemperature.set(key, {
      rows: bin.rows + 1,
      totalC: bin.totalC + temperatureAt(row),
      total: add(bin.total, uAt(row)),
    });
  }
  const bins = [...byTemperature.values()];
  const thermal = planThermal(
    kind,
    bins.map(({ rows, totalC }) => totalC / rows),
  );
  const design = bins.map(({ rows, totalC }) =>
    setWeights(thermal, totalC / rows).map((weight) => weight * Math.sqrt(rows)),
  );
  const fits = [0, 1, 2].map((axis) =>
    solveLeastSquares(
      design,
      bins.map(({ rows, total }) => total[axis] / Math.sqrt(rows)),
    ),
  );
  const driftAt = (temperatureC: number): Vec3 => {
    const weights = setWeights(thermal, temperatureC);
    return vec3((axis) => sum(weights.map((weight, set) => weight * fits[axis].solution[set])));
  };
  const scatterMg = (about: (row: number) => Vec3): Vec3 => {
    const squares: Vec3 = [0, 0, 0];
    for (let row = 0; row < recording.rows; row++)
      subtract(uAt(row), about(row)).forEach((off, axis) => (squares[axis] += off ** 2));
    return vec3((axis) => MG_PER_G * Math.sqrt(squares[axis] / recording.rows));
  };
  const mean = scale(bins.map(({ total }) => total).reduce(add), 1 / recording.rows);
  const afterRmsMg = scatterMg((row) => driftAt(temperatureAt(row)));

  const target = truth ?? driftAt(clampTemperature(thermal, REFERENCE_C));
  const coefficients = fits[0].solution.flatMap((_, set) => {
    const whole = Number(set === 0 || kind === 'piecewise');
    const matrix = IDENTITY_SET.slice(0, OFFSET_AT).map((value) => value * whole);
    return [...matrix, ...vec3((axis) => whole * target[axis] - fits[axis].solution[set])];
  });
  const size = IDENTITY_SET.length;
  const covariance = coefficients.map((_, i) =>
    coefficients.map((__, j) => {
      const axis = (i % size) - OFFSET_AT;
      if (axis < 0 || i % size !== j % size) return 0;
      return (
        (afterRmsMg[axis] / MG_PER_G) ** 2 * fits[axis].inverseNormal.get(Math.floor(i / size), Math.floor(j / size))
      );
    }),
  );
  const hysteresis = findHysteresis(recording.rows, temperatureAt, thermal, (row) =>
    subtract(uAt(row), driftAt(temperatureAt(row))),
  );
  return {
    calibration: {
      model: 'offset3',
      scaling,
      frame: 'ned',
      thermal,
      coefficients,
      gravityMPerS2: STANDARD_GRAVITY_M_PER_S2,
    },
    covariance,
    sweep: { minC: thermal.minC, maxC: thermal.maxC, beforeRmsMg: scatterMg(() => mean), afterRmsMg, hysteresis },
  };
}

function findHysteresis(
  rows: number,
  temperatureAt: (row: number) => number,
  { minC, maxC }: Thermal,
  residualAt: (row: number) => Vec3,
): Sweep['hysteresis'] {
  const inside = REFERENCE_C > minC + 2 * HYSTERESIS_BAND_C && REFERENCE_C < maxC - 2 * HYSTERESIS_BAND_C;
  const atC = inside ? REFERENCE_C : (minC + maxC) / 2;
  // Far enough apart that the thermometer's noise does not hide which way it is going.
  const reach = Math.ceil(rows / 100);
  const cooling: Vec3[] = [];
  const heating: Vec3[] = [];
  for (const row of spreadRows({ rows }, 100_000)) {
    if (Math.abs(temperatureAt(row) - atC) > HYSTERESIS_BAND_C) continue;
    const change = temperatureAt(Math.min(rows - 1, row + reach)) - temperatureAt(Math.max(0, row - reach));
    if (Math.abs(change) > 0.2) (change < 0 ? cooling : heating).push(residualAt(row));
  }
  if (cooling.length === 0 || heating.length === 0) return null;
  return { atC, mg: scale(subtract(centroid(cooling), centroid(heating)), MG_PER_G) };
}
