import { Matrix } from 'ml-matrix';
import { conditionNumber, solveLeastSquares, squareRoot, symmetricEigen } from '../maths/linear-algebra';
import { OFFSET_AT } from '../models';
import { rms } from '../maths/statistics';
import {
  add,
  centroid,
  distance,
  dot,
  invert,
  mat3,
  scale,
  subtract,
  transform,
  vec3,
  type Mat3,
  type Vec3,
} from '../maths/vector';

/** Points whose cloud is this many times wider than it is thick lie in one plane. */
const MAX_FLATNESS = 20;

export interface Sphere {
  centre: Vec3;
  radius: number;
}

/** The algebraic sphere through points in any units (AN5286, four parameters); null if they lie in one plane. */
export function fitSphere(points: Vec3[]): Sphere | null {
  if (points.length < 4) return null;
  const middle = centroid(points);
  const size = rms(points.map((point) => distance(point, middle)));
  const scaled = points.map((point) => scale(subtract(point, middle), 1 / size));
  if (conditionNumber(scaled) > MAX_FLATNESS) return null;
  const { solution } = solveLeastSquares(
    scaled.map((point) => [...scale(point, 2), 1]),
    scaled.map((point) => dot(point, point)),
  );
  const centre = vec3((axis) => solution[axis]);
  return { centre: add(middle, scale(centre, size)), radius: size * Math.sqrt(solution[3] + dot(centre, centre)) };
}

/** The set that takes a sphere to the unit sphere. */
export function sphereSet({ centre, radius }: Sphere): number[] {
  return [...mat3((row, column) => Number(row === column) / radius).flat(), ...scale(centre, -1 / radius)];
}

/**
 * AN5286's eigenvector solution for the ellipsoid through the points, as a set; null if the best quadric is no ellipsoid.
 * It minimises an algebraic distance, so it only starts the real fit.
 */
export function ellipsoidSet(points: Vec3[], sphere: Sphere, crossTerms: boolean): number[] | null {
  const rows = points.map((point) => {
    const [x, y, z] = scale(subtract(point, sphere.centre), 1 / sphere.radius);
    return [x * x, y * y, z * z, 2 * x, 2 * y, 2 * z, 1, ...(crossTerms ? [2 * x * y, 2 * x * z, 2 * y * z] : [])];
  });
  const [xx, yy, zz, x, y, z, constant, xy = 0, xz = 0, yz = 0] = symmetricEigen(new Matrix(rows).gram())[0].vector;
  const shape: Mat3 = [
    [xx, xy, xz],
    [xy, yy, yz],
    [xz, yz, zz],
  ];
  const centre = scale(transform(invert(shape), [x, y, z]), -1);
  const level = dot(centre, transform(shape, centre)) - constant;
  if (!Number.isFinite(1 / level) || !centre.every(Number.isFinite)) return null;
  const matrix = squareRoot(mat3((row, column) => shape[row][column] / level / sphere.radius ** 2));
  if (!matrix) return null;
  const set = matrix.flat();
  set.splice(OFFSET_AT, 0, ...scale(transform(matrix, add(sphere.centre, scale(centre, sphere.radius))), -1));
  return set;
}
