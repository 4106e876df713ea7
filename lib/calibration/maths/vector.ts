import { z } from 'zod';

export const vec3Schema = z.tuple([z.number(), z.number(), z.number()]);
export const mat3Schema = z.tuple([vec3Schema, vec3Schema, vec3Schema]);
export type Vec3 = [number, number, number];
/** Three rows. */
export type Mat3 = [Vec3, Vec3, Vec3];

export const AXES = ['x', 'y', 'z'] as const;
export const RAD_PER_DEG = Math.PI / 180;
export const MG_PER_G = 1000;

export const vec3 = (at: (axis: number) => number): Vec3 => [at(0), at(1), at(2)];
export const mat3 = (at: (row: number, column: number) => number): Mat3 => [
  vec3((column) => at(0, column)),
  vec3((column) => at(1, column)),
  vec3((column) => at(2, column)),
];
export const IDENTITY: Mat3 = mat3((row, column) => Number(row === column));

export const add = (a: Vec3, b: Vec3): Vec3 => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
export const subtract = (a: Vec3, b: Vec3): Vec3 => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const scale = (a: Vec3, factor: number): Vec3 => [a[0] * factor, a[1] * factor, a[2] * factor];
export const dot = (a: Vec3, b: Vec3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const length = (a: Vec3): number => Math.sqrt(dot(a, a));
export const distance = (a: Vec3, b: Vec3): number => length(subtract(a, b));
export const normalise = (a: Vec3): Vec3 => scale(a, 1 / length(a));
export const cross = (a: Vec3, b: Vec3): Vec3 => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];
export const centroid = (points: Vec3[]): Vec3 => scale(points.reduce(add, [0, 0, 0]), 1 / points.length);

/** Uses atan2, which keeps its precision at the small angles that matter here; acos does not. */
export const angleDeg = (a: Vec3, b: Vec3): number => Math.atan2(length(cross(a, b)), dot(a, b)) / RAD_PER_DEG;

export const transform = (m: Mat3, a: Vec3): Vec3 => [dot(m[0], a), dot(m[1], a), dot(m[2], a)];
export const transpose = (m: Mat3): Mat3 => mat3((row, column) => m[column][row]);
export const multiply = (a: Mat3, b: Mat3): Mat3 =>
  mat3((row, column) => a[row][0] * b[0][column] + a[row][1] * b[1][column] + a[row][2] * b[2][column]);
export const determinant = (m: Mat3): number => dot(m[0], cross(m[1], m[2]));

export function invert(m: Mat3): Mat3 {
  const columns = [cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1])];
  const volume = determinant(m);
  return mat3((row, column) => columns[column][row] / volume);
}

/** Two unit vectors square to `direction` and to each other. */
export function tangents(direction: Vec3): [Vec3, Vec3] {
  const first = normalise(cross(direction, Math.abs(direction[0]) < 0.6 ? [1, 0, 0] : [0, 1, 0]));
  return [first, normalise(cross(direction, first))];
}

/** The rotation about `turn` by its length in radians (Rodrigues' formula). */
export function rotation(turn: Vec3): Mat3 {
  const angle = length(turn);
  if (angle === 0) return IDENTITY;
  const axis = scale(turn, 1 / angle);
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  return mat3(
    (row, column) =>
      cos * IDENTITY[row][column] + sin * cross(axis, IDENTITY[column])[row] + (1 - cos) * axis[row] * axis[column],
  );
}

/** The shortest turn that takes `from` to `to`, as an axis whose length is the angle in radians. */
export function turnBetween(from: Vec3, to: Vec3): Vec3 {
  const axis = cross(from, to);
  const unitAxis = length(axis) > 1e-12 ? normalise(axis) : tangents(from)[0];
  return scale(unitAxis, angleDeg(from, to) * RAD_PER_DEG);
}

/** `count` directions spread evenly over the sphere (a Fibonacci lattice). */
export function sphereLattice(count: number): Vec3[] {
  const goldenAngle = Math.PI * (3 - Math.sqrt(5));
  return Array.from({ length: count }, (_, index) => {
    const z = 1 - (2 * index + 1) / count;
    const radius = Math.sqrt(1 - z * z);
    return [radius * Math.cos(index * goldenAngle), radius * Math.sin(index * goldenAngle), z];
  });
}
