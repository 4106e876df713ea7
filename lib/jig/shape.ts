import { fitAnglesOf, gravityAt, type Angles } from '../calibration/fixtures/pose-sets';
import { best, largest, smallest } from '../calibration/maths/statistics';
import {
  angleDeg,
  cross,
  dot,
  length,
  normalise,
  RAD_PER_DEG,
  scale,
  sphereLattice,
  vec3,
  type Vec3,
} from '../calibration/maths/vector';
import { messageOf, PlumblineError } from '../core/errors';
import { allCornersOf, cornersOf, nearestDeg } from './polyhedron';
import { connectorOf, type JigSettings, type RolledJig } from './settings';

// A body that rests on a face feels gravity along that face's outward normal. So a jig is the solid whose faces, all at one
// distance from the unit's centre, have the poses for their normals. Each pose's number is on the face that is then on top.

/** A face with a neighbour this near can be tipped over by half of it. */
const LEAST_APART_DEG = 12;
/** A face that slopes by less than this still looks like the top. */
const TOP_DEG = 25;
/** Corners are cut off until none is further out than this, in radii. */
const MOST_REACH = 1.5;
/** The clamp must push the unit against all three of its walls. */
const LEAST_PUSH = 0.2;
const MOST_RADIUS_MM = 300;

/** All in millimetres. */
export const JIG = { play: 0.2, wall: 3, pad: 4, nut: 10, thread: 1.5, pitch: 4, cable: 8, numeral: 0.6 };

export interface JigFace {
  normal: Vec3;
  /** In millimetres. */
  corners: Vec3[];
  /** The pose in which it lies on the table. */
  rests: string | null;
  /** The pose in which it is on top. That pose's number is cut into it. */
  shows: string | null;
  numeralMm: number;
}

export interface JigShape {
  sizeMm: Vec3;
  connectorMm: Vec3;
  /** From the unit's centre to every face. */
  radiusMm: number;
  faces: JigFace[];
  /** The unit slides in along this axis, and the cable comes out along it. It is the normal of a face that is never down. */
  mouth: Vec3;
  /** The radius of the thread's crests, and how far along the axis the nut begins. */
  boreMm: number;
  nutAtMm: number;
}

export interface JigPose {
  label: string;
  gravity: Vec3;
}

const refuse = (reason: string): PlumblineError => new PlumblineError('bad-input', `No jig can be made: ${reason}.`);

export const numeralOf = (label: string): string => label.replace('check', 'C');

export const jigPoses = (poses: Parameters<typeof fitAnglesOf>[0] & { checks: Angles[] }): JigPose[] => [
  ...fitAnglesOf(poses).map((angles, i) => ({ label: `${i + 1}`, gravity: gravityAt(angles) })),
  ...poses.checks.map((angles, i) => ({ label: `check${i + 1}`, gravity: gravityAt(angles) })),
];

export const boxCorners = ([x, y, z]: Vec3): Vec3[] =>
  [-0.5, 0.5].flatMap((i) => [-0.5, 0.5].flatMap((j) => [-0.5, 0.5].map((k): Vec3 => [i * x, j * y, k * z])));

/** For each pose, the face that is on top: another pose's, if one is near enough, or else one of its own. */
function topsOf(poses: JigPose[]): Vec3[] {
  const downs = poses.map(({ gravity }) => gravity);
  const nearDeg = Math.min(TOP_DEG, smallest(downs.map((down) => nearestDeg(down, downs))) / 2.01);
  return downs.map((down) => downs.find((other) => angleDeg(other, down) > 180 - nearDeg) ?? scale(down, -1));
}

function requireApart(poses: JigPose[], normals: Vec3[]): void {
  const { label, gravity } = best(poses, (pose) => -nearestDeg(pose.gravity, normals));
  const apartDeg = nearestDeg(gravity, normals);
  if (apartDeg < LEAST_APART_DEG)
    throw refuse(
      `the face of pose ${numeralOf(label)} would be ${apartDeg.toFixed(1)}° from the next, too narrow to rest on. It takes ${LEAST_APART_DEG}°: move the poses apart`,
    );
}

/** The widest gap between the faces, among those from which the clamp can reach the connector and push the unit home. */
function mouthOf(normals: Vec3[], settings: JigSettings): Vec3 {
  const connector = connectorOf(settings);
  const side = best([0, 1, 2], (axis) => Math.abs(connector[axis] / settings.sizeMm[axis]));
  const usable = sphereLattice(3000).filter(
    (one) => one[side] * connector[side] > 0 && one.every((part) => Math.abs(part) >= LEAST_PUSH),
  );
  // Of gaps that are about as wide, one from above lets the unit lie on its base.
  return best(usable, (one) => nearestDeg(one, normals) + (one[2] < 0 ? 3 : 0));
}

/** Adds faces until the solid is closed and has no long corners. */
function closed(given: Vec3[]): Vec3[] {
  const normals = [...given];
  for (;;) {
    const corner = best(allCornersOf(normals), length);
    if (length(corner) <= MOST_REACH) return normals;
    normals.push(normalise(corner));
  }
}

/** The smallest jig of these poses that holds this unit, or why there is none. */
export function jigShape(poses: JigPose[], settings: JigSettings): JigShape {
  if (poses.length === 0) throw refuse('there are no poses');
  const tops = topsOf(poses);
  const used = [...new Set([...poses.map(({ gravity }) => gravity), ...tops])];
  requireApart(poses, used);
  const mouth = mouthOf(used, settings);
  const normals = closed([...used, mouth]);
  requireApart(poses, normals);

  const { sizeMm } = settings;
  const corners = boxCorners(vec3((axis) => sizeMm[axis] + 2 * JIG.play));
  const boreMm = Math.max(JIG.cable + JIG.wall, 1 + largest(corners.map((corner) => length(cross(corner, mouth)))));
  const nutAtMm = largest(corners.map((corner) => dot(corner, mouth))) + JIG.pad;
  const outerMm = boreMm + JIG.thread;
  const needs = normals
    .filter((normal) => normal !== mouth)
    .flatMap((normal) => {
      const cos = dot(normal, mouth);
      const sin = length(cross(normal, mouth));
      const aroundNut = (nutAtMm + (cos > 0 ? JIG.nut : 0)) * cos + (outerMm + JIG.wall) * sin;
      const isNear = cos > 0 && used.includes(normal);
      // The mouth leaves the middle of a face whole, and the cable comes out well above the table.
      return isNear ? [aroundNut, (outerMm + 2 * JIG.wall) / (sin - 0.1 * cos), JIG.cable / (1 - cos)] : [aroundNut];
    });
  const radiusMm = Math.ceil(largest([...needs, nutAtMm + JIG.nut + 1, length(corners[0]) + 2 * JIG.wall]));
  if (radiusMm > MOST_RADIUS_MM)
    throw refuse(
      `it would be over ${2 * MOST_RADIUS_MM} mm across, to let a unit of this size in between the faces. Use fewer poses`,
    );

  const faces = normals.map((normal): JigFace => {
    const roomMm = radiusMm * Math.tan((nearestDeg(normal, normals) * RAD_PER_DEG) / 2);
    const toMouthMm = dot(normal, mouth) > 0 ? radiusMm * length(cross(normal, mouth)) - outerMm : Infinity;
    return {
      normal,
      corners: cornersOf(normal, normals).map((corner) => scale(corner, radiusMm)),
      rests: poses.find(({ gravity }) => gravity === normal)?.label ?? null,
      shows: poses[tops.indexOf(normal)]?.label ?? null,
      numeralMm: 0.9 * Math.min(roomMm, Math.abs(toMouthMm)),
    };
  });
  return { sizeMm, connectorMm: connectorOf(settings), radiusMm, faces, mouth, boreMm, nutAtMm };
}

export function whyNoJig({ poses, settings }: RolledJig): string | null {
  try {
    jigShape(poses, settings);
    return null;
  } catch (error) {
    return messageOf(error);
  }
}
