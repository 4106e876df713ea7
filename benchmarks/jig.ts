import { viewOf } from '@/hardware/bus';
import { POSE_SET_NAMES } from '@/lib/calibration/fixtures/pose-sets';
import { largest, smallest, sum } from '@/lib/calibration/maths/statistics';
import {
  add,
  angleDeg,
  centroid,
  cross,
  dot,
  RAD_PER_DEG,
  scale,
  subtract,
  tangents,
  vec3,
  type Vec3,
} from '@/lib/calibration/maths/vector';
import { solidFile } from '@/lib/jig/files';
import { jigPoses, jigShape } from '@/lib/jig/shape';
import { jigParts, PART_NAMES } from '@/lib/jig/solids';
import { usualChecksOf } from '@/lib/recipes/built-in';
import { table, target } from './report';

const SIZES: Vec3[] = [
  [30, 20, 10],
  [8, 8, 3],
  [100, 60, 25],
  [60, 10, 40],
];

export interface JigFindings {
  /** Edges that are not shared by exactly two triangles, which run along them in opposite ways. */
  openEdges: number;
  /** The most that a resting face is from its pose. */
  offDeg: number;
  /** The least tilt that tips the jig off any resting face. */
  tipDeg: number;
}

export function trianglesIn(stl: Uint8Array): Vec3[][] {
  const view = viewOf(stl);
  return Array.from({ length: view.getUint32(80, true) }, (_, i) =>
    [1, 2, 3].map((corner) => vec3((axis) => view.getFloat32(84 + 50 * i + 12 * corner + 4 * axis, true))),
  );
}

/** From the bytes of an STL file alone. */
export function examine(stl: Uint8Array, downs: Vec3[]): JigFindings {
  const triangles = trianglesIn(stl);
  const edges = new Map<string, number>();
  for (const corners of triangles)
    corners.forEach((from, i) => {
      const edge = `${from.join()} ${corners[(i + 1) % 3].join()}`;
      edges.set(edge, (edges.get(edge) ?? 0) + 1);
    });
  const open = [...edges].filter(
    ([edge, count]) => count !== 1 || edges.get(edge.split(' ').reverse().join(' ')) !== 1,
  );

  const volumes = triangles.map(([a, b, c]) => dot(a, cross(b, c)));
  const moment = triangles.map((corners, i) => scale(centroid(corners), 0.75 * volumes[i])).reduce(add);
  const centre = scale(moment, 1 / sum(volumes));
  const points = triangles.flat();
  const faces = downs.map((down) => {
    const tableMm = largest(points.map((point) => dot(point, down)));
    const touching = triangles.filter((corners) => corners.every((corner) => dot(corner, down) > tableMm - 0.01));
    const area = touching.map(([a, b, c]) => cross(subtract(b, a), subtract(c, a))).reduce(add, [0, 0, 0]);
    const feet = touching.flat().map((foot) => subtract(foot, centre));
    const [across, along] = tangents(down);
    const reaches = Array.from({ length: 180 }, (_, i) => (i * Math.PI) / 90).map((turn) =>
      largest(feet.map((foot) => dot(foot, across) * Math.cos(turn) + dot(foot, along) * Math.sin(turn))),
    );
    return {
      offDeg: touching.length ? angleDeg(area, down) : Infinity,
      tipDeg: Math.atan2(smallest(reaches), tableMm - dot(centre, down)) / RAD_PER_DEG,
    };
  });
  return {
    openEdges: open.length,
    offDeg: largest(faces.map(({ offDeg }) => offDeg)),
    tipDeg: smallest(faces.map(({ tipDeg }) => tipDeg)),
  };
}

/** Every set, with the check poses of its built-in recipe, for units of four sizes. */
export async function jigs(): Promise<void> {
  const all: JigFindings[] = [];
  const rows: (string | number)[][] = [];
  for (const set of POSE_SET_NAMES) {
    const poses = jigPoses({ set, checks: usualChecksOf(set) });
    const shapes = SIZES.map((sizeMm) => jigShape(poses, { sizeMm, connectorMm: null }));
    const found: JigFindings[] = [];
    for (const shape of shapes) {
      const parts = await jigParts(shape);
      found.push(
        examine(
          solidFile(shape, parts, 'stl'),
          poses.map(({ gravity }) => gravity),
        ),
        ...PART_NAMES.map((part) => examine(solidFile(shape, parts, `${part}.stl`), [])),
      );
    }
    all.push(...found);
    rows.push([set, shapes[0].faces.length, 2 * shapes[0].radiusMm, smallest(found.map(({ tipDeg }) => tipDeg))]);
  }
  table([['', 'faces', `mm between faces, for ${SIZES[0].join(' × ')}`, 'least tilt that tips it, °'], ...rows]);
  target(`Open edges in ${all.length} files`, sum(all.map(({ openEdges }) => openEdges)), null, 0);
  target('Worst face against its pose, °', largest(all.map(({ offDeg }) => offDeg)), null, 0.01);
  target('Least tilt that tips a jig, °', smallest(all.map(({ tipDeg }) => tipDeg)), 5, null);
}
