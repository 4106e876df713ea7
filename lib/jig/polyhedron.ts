import { smallest } from '../calibration/maths/statistics';
import { add, angleDeg, dot, scale, subtract, tangents, type Vec3 } from '../calibration/maths/vector';

// The solid that is bounded by the planes n·x = 1.

/** Stands for the edge of a face that nothing bounds. */
const FAR = 50;

function clip(corners: Vec3[], normal: Vec3): Vec3[] {
  return corners.flatMap((from, i) => {
    const to = corners[(i + 1) % corners.length];
    const [before, after] = [from, to].map((corner) => dot(corner, normal) - 1);
    const crossing = before * after < 0 ? [add(from, scale(subtract(to, from), before / (before - after)))] : [];
    return before <= 0 ? [from, ...crossing] : crossing;
  });
}

/** The corners of one face, anticlockwise as seen from outside. */
export function cornersOf(normal: Vec3, all: Vec3[]): Vec3[] {
  const [across, along] = tangents(normal).map((one) => scale(one, FAR));
  const open = [across, along, scale(across, -1), scale(along, -1)].map((corner) => add(normal, corner));
  return all.filter((other) => other !== normal).reduce(clip, open);
}

export const allCornersOf = (normals: Vec3[]): Vec3[] => normals.flatMap((normal) => cornersOf(normal, normals));

export const nearestDeg = (direction: Vec3, others: Vec3[]): number =>
  smallest(others.filter((other) => other !== direction).map((other) => angleDeg(direction, other)));
