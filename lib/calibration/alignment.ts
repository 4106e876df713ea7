import { nearestRotation } from './linear-algebra';
import { sum } from './statistics';
import { angleDeg, IDENTITY, mat3, multiply, RAD_PER_DEG, transpose, vec3, type Mat3, type Vec3 } from './vector';

// Lengths cannot see a turn common to all of a fixture's poses. Two witnesses can, and neither is perfect: the housing's
// faces, which lean, and the drawing, which the fixture misses by a little in each pose.

/** A moulded wall has about this much draft. */
export const MOULDED_FACES_DEG = 1;
/** Faces that are further from square than this many standard uncertainties are worse than they were said to be. */
const SQUARE_DEVIATIONS = 2.5;
/** Chi-squared with three degrees of freedom passes this once in a hundred. */
const CONFLICT_CHI_SQUARED = 11.3;

/** A direction as it should be, and as it was found, with the standard uncertainty of that about each axis. */
export interface Anchor {
  nominal: Vec3;
  found: Vec3;
  uncertaintyDeg: number;
}

export interface Alignment {
  /** Takes what was found to where it should be. */
  turn: Mat3;
  uncertaintyDeg: Vec3;
}

const weightOf = ({ uncertaintyDeg }: Anchor): number => Math.max(1e-4, uncertaintyDeg) ** -2;

/** Wahba's problem. The trace of identity settles what two opposite anchors leave open. */
export function alignTo(anchors: Anchor[]): Alignment {
  const total = sum(anchors.map(weightOf));
  const agreement = (row: number, column: number): number =>
    sum(anchors.map((anchor) => (weightOf(anchor) / total) * anchor.nominal[row] * anchor.found[column]));
  // An anchor says nothing of the turn about its own direction.
  const weightAbout = (axis: number): number =>
    sum(anchors.map((anchor) => (1 - anchor.nominal[axis] ** 2) * weightOf(anchor)));
  return {
    turn: nearestRotation(mat3((row, column) => 1e-10 * IDENTITY[row][column] + agreement(row, column))),
    uncertaintyDeg: vec3((axis) => 1 / Math.sqrt(weightAbout(axis))),
  };
}

/** The small turn from one alignment to another, about each axis. */
export function apartDeg(from: Mat3, to: Mat3): Vec3 {
  const turn = multiply(to, transpose(from));
  return vec3((axis) => {
    const next = (axis + 1) % 3;
    const last = (axis + 2) % 3;
    return (turn[last][next] - turn[next][last]) / 2 / RAD_PER_DEG;
  });
}

export interface WeighedAlignment extends Alignment {
  /** The standard uncertainty of each face that was used: the one given, unless they proved worse. */
  facesDeg: number;
  offSquareDeg: number;
  /** The faces and the drawing cannot both be right. The drawing's tolerance is only assumed, so it gave way. */
  conflict: boolean;
}

/** Holds two faces to each other and to the drawing, and weighs both. */
export function weighAlignment(faces: Anchor[], drawing: Anchor[], givenDeg: number): WeighedAlignment {
  const [flat, side] = faces;
  const offSquareDeg = Math.abs(angleDeg(flat.found, side.found) - angleDeg(flat.nominal, side.nominal));
  const expectedDeg = Math.hypot(flat.uncertaintyDeg, side.uncertaintyDeg, givenDeg, givenDeg);
  const facesDeg = offSquareDeg > SQUARE_DEVIATIONS * expectedDeg ? offSquareDeg : givenDeg;
  const leaning = faces.map((face) => ({ ...face, uncertaintyDeg: Math.hypot(face.uncertaintyDeg, facesDeg) }));

  const byFaces = alignTo(leaning);
  const byDrawing = alignTo(drawing);
  const deviations = apartDeg(byFaces.turn, byDrawing.turn).map(
    (degrees, axis) => degrees / Math.hypot(byFaces.uncertaintyDeg[axis], byDrawing.uncertaintyDeg[axis]),
  );
  const conflict = sum(deviations.map((deviation) => deviation ** 2)) > CONFLICT_CHI_SQUARED;
  return { ...(conflict ? byFaces : alignTo([...leaning, ...drawing])), facesDeg, offSquareDeg, conflict };
}
