import { Matrix } from 'ml-matrix';
import { scaleReading } from '../calibration';
import type { Fit } from '../fitting/fit';
import { symmetricEigen } from '../maths/linear-algebra';
import {
  add,
  invert,
  mat3,
  MG_PER_G,
  multiply,
  normalise,
  subtract,
  transform,
  vec3,
  type Mat3,
  type Vec3,
} from '../maths/vector';
import { evaluate, matrixOf } from '../models';
import type { Rest } from './turn';

/** A turn of the accelerometer's axes is no error to a gyroscope that is calibrated in them, so that part is taken out. */
function withoutTurn(change: number[], toReading: Mat3): (gravity: Vec3) => Vec3 {
  const moved = multiply(matrixOf(change), toReading);
  const turn = mat3((row, column) => (moved[row][column] - moved[column][row]) / 2);
  return (gravity) => transform(turn, gravity);
}

/** Gives a still pose's direction by a fit at one temperature, with what each of that fit's errors does to it. */
export function restsBy({ calibration, uncertainty }: Fit): (reading: Vec3, noiseG: number) => Rest {
  const { coefficients, scaling } = calibration;
  const { shifts: cubics = [], sigmaMg = 0 } = uncertainty.nonLinearity ?? {};
  const toReading = invert(matrixOf(coefficients));
  // A cubic term both moves the coefficients and bends the reading, so it is a source of its own.
  const rest = new Matrix(uncertainty.covariance).sub(cubics.length > 0 ? new Matrix(cubics).gram() : 0);
  const others = symmetricEigen(rest)
    .filter(({ value }) => value > 0)
    .map(({ value, vector }) => vector.map((part) => part * Math.sqrt(value)));
  const sources = [...cubics, ...others].map((change) => ({ change, turnAt: withoutTurn(change, toReading) }));
  return (reading, noiseG) => {
    const u = scaleReading(scaling, reading);
    const gravity = normalise(evaluate(coefficients, u));
    const shifts = sources.map(({ change, turnAt }, source) => {
      const bent = vec3((axis) =>
        axis === source && source < cubics.length ? (sigmaMg / MG_PER_G) * u[axis] ** 3 : 0,
      );
      return subtract(add(evaluate(change, u), bent), turnAt(gravity));
    });
    return { gravity, noiseRad: noiseG, shifts };
  };
}
