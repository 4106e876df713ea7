import { anglesOf } from '@/lib/calibration/fixtures/pose-sets';
import { best } from '@/lib/calibration/maths/statistics';
import {
  angleDeg,
  cross,
  dot,
  multiply,
  RAD_PER_DEG,
  rotation,
  scale,
  subtract,
  turnBetween,
  type Mat3,
  type Vec3,
} from '@/lib/calibration/maths/vector';
import type { Key } from '@/lib/core/phrase';
import type { Say } from '@/lib/core/voice';

export interface Face {
  name: Key;
  /** In the product's frame: x forward, y right, z down. */
  outward: Vec3;
  /** Which way is right, and down, for the word written on it. */
  across: Vec3;
  along: Vec3;
  colour: string;
}

const face = (name: Key, outward: Vec3, along: Vec3, colour: string): Face => ({
  name,
  outward,
  along,
  across: cross(outward, along),
  colour,
});

export const FACES: Face[] = [
  face('screen.top', [0, 0, -1], [1, 0, 0], '#f4f6f9'),
  face('screen.bottom', [0, 0, 1], [-1, 0, 0], '#9aa6b5'),
  face('screen.front', [1, 0, 0], [0, 0, 1], '#f2b134'),
  face('screen.back', [-1, 0, 0], [0, 0, 1], '#d9a0c4'),
  face('screen.right', [0, 1, 0], [0, 0, 1], '#79c0f2'),
  face('screen.left', [0, -1, 0], [0, 0, 1], '#6fd0ac'),
];

/** From the product's frame to the room's. Heading cannot be measured, so the unit is drawn one short turn from its target. */
export function orientation(gravity: Vec3, target: Vec3): Mat3 {
  const { pitchDeg, rollDeg } = anglesOf(target);
  const atTarget = multiply(rotation([0, pitchDeg * RAD_PER_DEG, 0]), rotation([rollDeg * RAD_PER_DEG, 0, 0]));
  return multiply(atTarget, rotation(turnBetween(gravity, target)));
}

/** Which way to turn, in the words on the housing. */
export function turnHint(gravity: Vec3, target: Vec3, say: Say): string {
  const faceTowards = (direction: Vec3): string => say(best(FACES, ({ outward }) => dot(outward, direction)).name);
  const offDeg = angleDeg(gravity, target);
  if (offDeg < 8) return say('screen.liftSeatAgain');
  if (offDeg > 135) return say('screen.turnOverDown', { face: faceTowards(target) });
  const toLower = subtract(target, scale(gravity, dot(target, gravity)));
  return say('screen.tipDown', { face: faceTowards(toLower), n: 5 * Math.round(offDeg / 5) });
}

/** Looks down on the bench from the front right. Its rows are the screen's right, down and inward. */
export function cameraAt(dipDeg: number): Mat3 {
  const heading = 215 * RAD_PER_DEG;
  const dip = dipDeg * RAD_PER_DEG;
  const inward: Vec3 = [Math.cos(dip) * Math.cos(heading), Math.cos(dip) * Math.sin(heading), Math.sin(dip)];
  const right: Vec3 = [-Math.sin(heading), Math.cos(heading), 0];
  return [right, cross(inward, right), inward];
}
