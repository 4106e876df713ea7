import type { Manifold, ManifoldToplevel, Mat4 } from 'manifold-3d';
import { best } from '../calibration/maths/statistics';
import { add, scale, tangents, vec3, type Vec3 } from '../calibration/maths/vector';
import { strokesOf } from './numerals';
import { boxCorners, JIG, numeralOf, type JigShape } from './shape';

// A jig is three parts. The body has every resting face, so no joint crosses one. The unit slides down a slanting tunnel into
// a corner of three walls. A pad follows it, and a ring nut presses the pad, which drives the unit against all three.

const SEGMENTS = 36;
/** How much looser than the body's thread the nut's is. */
const THREAD_PLAY_MM = 0.35;
/** A printed inside corner is round, so the three edges of the seat are cut away. */
const RELIEF_MM = 1.4;
/** Detail finer than this would not survive a file's single precision. */
const TOLERANCE_MM = 0.002;

export const PART_NAMES = ['body', 'pad', 'nut'] as const;
export type PartName = (typeof PART_NAMES)[number];

export interface Mesh {
  /** In millimetres. */
  vertices: Vec3[];
  /** Anticlockwise as seen from outside. */
  triangles: Vec3[];
}

/** Takes z to `axis`, and then goes this far along it. */
function along(axis: Vec3, mm: number): Mat4 {
  const [x, y] = tangents(axis);
  return [...x, 0, ...y, 0, ...axis, 0, ...scale(axis, mm), 1];
}

function build(
  { Manifold, CrossSection }: ManifoldToplevel,
  shape: JigShape,
  keep: <T extends { delete(): void }>(made: T) => T,
): Record<PartName, Manifold> {
  const { sizeMm, connectorMm, radiusMm, faces, mouth, boreMm, nutAtMm } = shape;
  const grown = (mm: number): Vec3[] => boxCorners(vec3((axis) => sizeMm[axis] + 2 * mm));
  const hull = (points: Vec3[]): Manifold => keep(Manifold.hull(points));
  const swept = (points: Vec3[]): Manifold =>
    hull([...points, ...points.map((point) => add(point, scale(mouth, 3 * radiusMm)))]);
  const placed = (solid: Manifold, axis: Vec3, mm: number): Manifold => keep(keep(solid).transform(along(axis, mm)));
  /** A circle that is off centre, and twisted as it rises, is a round thread. All start a whole number of turns apart. */
  const thread = (crestMm: number, fromMm: number, toMm: number): Manifold => {
    const turns = Math.ceil((toMm - nutAtMm) / JIG.pitch) + 2;
    const circle = keep(keep(CrossSection.circle(crestMm + JIG.thread / 2, SEGMENTS)).translate(JIG.thread / 2, 0));
    // With fewer slices to a turn than the circle has segments, the thread is serrated, and jams.
    const rod = placed(
      circle.extrude(turns * JIG.pitch, SEGMENTS * turns - 1, 360 * turns),
      mouth,
      nutAtMm - JIG.pitch - 0.1,
    );
    return keep(keep(rod.trimByPlane(mouth, fromMm)).trimByPlane(scale(mouth, -1), -toMm));
  };

  const home = vec3((axis) => -Math.sign(mouth[axis]) * (sizeMm[axis] / 2 + JIG.play));
  const reliefs = [0, 1, 2].map((edge) =>
    hull(
      boxCorners(vec3((axis) => RELIEF_MM + (axis === edge ? sizeMm[axis] : 0))).map((corner) =>
        vec3((axis) => corner[axis] + (axis === edge ? 0 : home[axis])),
      ),
    ),
  );
  // The connector has room at one place alone, so a unit that is turned round stands on it and the nut will not go home.
  const plug = boxCorners([JIG.cable, JIG.cable, JIG.cable]).map((corner) => add(corner, connectorMm));
  const cableWay = hull([
    ...plug,
    ...boxCorners([JIG.cable, JIG.cable, JIG.cable]).map((corner) =>
      add(scale(corner, 0.7), scale(mouth, nutAtMm + 2)),
    ),
  ]);
  const numerals = faces.flatMap(({ normal, shows, numeralMm }) =>
    shows
      ? [
          placed(
            keep(new CrossSection(strokesOf(numeralOf(shows), numeralMm), 'NonZero')).extrude(2),
            normal,
            radiusMm - JIG.numeral,
          ),
        ]
      : [],
  );
  const cuts = [
    swept(grown(JIG.play)),
    thread(boreMm, nutAtMm - 2, 2 * radiusMm),
    swept(plug),
    ...reliefs,
    ...numerals,
  ];
  const body = keep(Manifold.difference([hull(faces.flatMap(({ corners }) => corners)), ...cuts]));

  const sleeve = keep(
    keep(swept(grown(-JIG.play)).trimByPlane(scale(mouth, -1), JIG.play / 2 - nutAtMm)).trimByPlane(mouth, 0),
  );
  const pad = keep(Manifold.difference([sleeve, hull(grown(JIG.play / 2)), cableWay, swept(plug)]));

  const eye = placed(
    Manifold.cylinder(3 * JIG.nut, JIG.cable / 2 + 1, JIG.cable / 2 + 1, SEGMENTS),
    mouth,
    nutAtMm - 1,
  );
  const slot = placed(Manifold.cube([2 * boreMm - JIG.wall, JIG.wall, JIG.nut], true), mouth, nutAtMm + JIG.nut);
  const nut = keep(Manifold.difference([thread(boreMm - THREAD_PLAY_MM, nutAtMm, nutAtMm + JIG.nut), eye, slot]));
  return { body, pad, nut };
}

const inThrees = (flat: ArrayLike<number>): Vec3[] =>
  Array.from({ length: flat.length / 3 }, (_, i) => vec3((k) => flat[3 * i + k]));

let library: Promise<ManifoldToplevel> | undefined;

/** The parts as they sit when assembled, in the product's axes, around a unit at the origin. */
export async function jigParts(shape: JigShape): Promise<Record<PartName, Mesh>> {
  const manifold = await (library ??= import('manifold-3d').then(async ({ default: load }) => {
    const loaded = await load();
    loaded.setup();
    return loaded;
  }));
  // The library's memory is not collected.
  const made: { delete(): void }[] = [];
  const keep = <T extends { delete(): void }>(solid: T): T => (made.push(solid), solid);
  try {
    const solids = build(manifold, shape, keep);
    const meshOf = (name: PartName): Mesh => {
      // A cut may leave a crumb that is joined to nothing.
      const whole = best(solids[name].decompose().map(keep), (piece) => piece.volume());
      const { vertProperties, triVerts } = keep(keep(whole.asOriginal()).simplify(TOLERANCE_MM)).getMesh();
      return { vertices: inThrees(vertProperties), triangles: inThrees(triVerts) };
    };
    return { body: meshOf('body'), pad: meshOf('pad'), nut: meshOf('nut') };
  } finally {
    for (const solid of made) solid.delete();
  }
}
