import { z } from 'zod';
import { best } from './statistics';
import { angleDeg, dot, RAD_PER_DEG, type Vec3 } from './vector';

export const anglesSchema = z.strictObject({
  pitchDeg: z.number().min(-90).max(90),
  rollDeg: z.number().min(-180).max(180),
});
export type Angles = z.infer<typeof anglesSchema>;

const at = (pitchDeg: number, rollDeg: number): Angles => ({ pitchDeg, rollDeg });

const FACES = [at(0, 0), at(0, 180), at(0, 90), at(0, -90), at(-90, 0), at(90, 0)];

/** The first five are the optimal sets of NXP AN4399, at its rounded angles. */
export const POSE_SETS = {
  two: [at(-35, 45), at(35, -135)],
  triangle: [at(0, 45), at(-45, 180), at(45, -90)],
  tetrahedron: [at(39, -158), at(-66, 164), at(18, 66), at(-1, -44)],
  octahedron: [at(6, -55), at(-6, 125), at(20, -147), at(-20, 33), at(-69, -128), at(69, 52)],
  cube: [at(-35, -45), at(-73, 161), at(5, 17), at(-16, 84), at(16, -96), at(-5, -163), at(73, -18), at(35, 135)],
  faces: FACES,
  flat: [at(0, 0)],
  /** The unit on its edge, turned about its z axis in steps of 60°. */
  ring: [at(30, 90), at(90, 0), at(30, -90), at(-30, -90), at(-90, 0), at(-30, 90)],
  /** The faces and the corners between them, which are enough for an ellipsoid. */
  fourteen: [...FACES, ...[35, -35].flatMap((pitch) => [45, 135, -135, -45].map((roll) => at(pitch, roll)))],
} satisfies Record<string, Angles[]>;
export type PoseSetName = keyof typeof POSE_SETS;
export const POSE_SET_NAMES = Object.keys(POSE_SETS) as [PoseSetName, ...PoseSetName[]];

/** The two reference faces. */
export const FLAT: Vec3 = [0, 0, 1];
export const SIDE: Vec3 = [1, 0, 0];

/** Gravity in the product's frame: x forward, y right, z down. An axis that points down reads +1 g. */
export function gravityAt({ pitchDeg, rollDeg }: Angles): Vec3 {
  const [pitch, roll] = [pitchDeg * RAD_PER_DEG, rollDeg * RAD_PER_DEG];
  return [-Math.sin(pitch), Math.cos(pitch) * Math.sin(roll), Math.cos(pitch) * Math.cos(roll)];
}

export function anglesOf([x, y, z]: Vec3): Angles {
  return { pitchDeg: Math.atan2(-x, Math.hypot(y, z)) / RAD_PER_DEG, rollDeg: Math.atan2(y, z) / RAD_PER_DEG };
}

export function nearestPose<T extends { gravity: Vec3 }>(direction: Vec3, poses: T[]): { pose: T; offDeg: number } {
  const pose = best(poses, ({ gravity }) => dot(direction, gravity));
  return { pose, offDeg: angleDeg(direction, pose.gravity) };
}
