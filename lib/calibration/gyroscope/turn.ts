import {
  cross,
  dot,
  IDENTITY,
  multiply,
  RAD_PER_DEG,
  rotation,
  scale,
  subtract,
  tangents,
  transform,
  transpose,
  turnBetween,
  type Mat3,
  type Vec3,
} from '../maths/vector';

// Integrating a gyroscope from one still pose to the next must carry the first direction of gravity into the second.

/** Where gravity pointed while the unit lay still, by its calibrated accelerometer. */
export interface Rest {
  gravity: Vec3;
  /** Standard uncertainty of that direction, about each axis, that it has alone. */
  noiseRad: number;
  /** How far one standard uncertainty of each of the accelerometer's own errors moves it. */
  shifts: Vec3[];
}

export interface Turn {
  from: Rest;
  to: Rest;
  /** Every sample between the two, less the bias, in nominal rad/s. */
  rates: Vec3[];
  periodS: number;
  /** What noise, and the uncertainty of the bias, add up to about each axis. */
  noiseRad: number;
}

export interface Followed {
  /** How far the carried direction lands from the measured one, along the two tangents there. */
  missRad: number[];
  /** The slope of each of those in the nine terms of the matrix, row by row. */
  slopes: number[][];
  /** What small errors in the directions at the start and the end do to each. */
  effectOf(atStart: Vec3, atEnd: Vec3): number[];
}

export function follow({ from, to, rates, periodS }: Turn, matrix: Mat3): Followed {
  // Takes a vector in the unit's axes of now to its axes at the start.
  let attitude = IDENTITY;
  const sums = Array.from({ length: 9 }, (): Vec3 => [0, 0, 0]);
  for (const rate of rates) {
    const next = multiply(attitude, rotation(scale(transform(matrix, rate), periodS)));
    sums.forEach((total, term) => {
      const row = Math.floor(term / 3);
      const share = (rate[term % 3] * periodS) / 2;
      for (let axis = 0; axis < 3; axis++) total[axis] += (attitude[axis][row] + next[axis][row]) * share;
    });
    attitude = next;
  }
  const carry = transpose(attitude);
  const landed = transform(carry, from.gravity);
  const sideways = tangents(to.gravity);
  const along = (vector: Vec3): number[] => sideways.map((tangent) => dot(vector, tangent));
  const perTerm = sums.map((total) => along(cross(landed, transform(carry, total))));
  return {
    // As an angle, so that landing on the far side is no hit.
    missRad: along(cross(turnBetween(to.gravity, landed), to.gravity)),
    slopes: [0, 1].map((i) => perTerm.map((effect) => effect[i])),
    effectOf: (atStart, atEnd) => along(subtract(transform(carry, atStart), atEnd)),
  };
}

export const missDeg = (turn: Turn, matrix: Mat3): number => Math.hypot(...follow(turn, matrix).missRad) / RAD_PER_DEG;

/** The shortest turn between two rests, as a perfect gyroscope would see it. */
export function imaginedTurn(from: Rest, to: Rest): Turn {
  const steps = 10;
  const rate = turnBetween(to.gravity, from.gravity);
  return { from, to, rates: Array.from({ length: steps }, () => rate), periodS: 1 / steps, noiseRad: 0 };
}
