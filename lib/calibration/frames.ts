import { z } from 'zod';
import { determinant, IDENTITY, mat3, scale, vec3, type Mat3, type Vec3 } from './maths/vector';

/** A signed permutation: output axis i is input channel |axes[i]| (from 1), negated where axes[i] is negative. */
export const axesSchema = z
  .tuple([z.int(), z.int(), z.int()])
  .refine((axes) => [1, 2, 3].every((channel) => axes.map(Math.abs).includes(channel)), 'must use 1, 2 and 3 once');
export type Axes = z.infer<typeof axesSchema>;
export const SAME_AXES: Axes = [1, 2, 3];

export const permute = (axes: Axes, v: Vec3): Vec3 => vec3((i) => Math.sign(axes[i]) * v[Math.abs(axes[i]) - 1]);
export const permutationMatrix = (axes: Axes): Mat3 => mat3((row, column) => permute(axes, IDENTITY[column])[row]);

const HEADINGS = {
  forward: IDENTITY[0],
  back: scale(IDENTITY[0], -1),
  right: IDENTITY[1],
  left: scale(IDENTITY[1], -1),
  down: IDENTITY[2],
  up: scale(IDENTITY[2], -1),
};
export const HEADING_NAMES = Object.keys(HEADINGS) as [keyof typeof HEADINGS, ...(keyof typeof HEADINGS)[]];
const heading = z.enum(HEADING_NAMES);

/** Where each of the chip's printed axes points while the product lies flat. */
export const mountingSchema = z
  .strictObject({ x: heading, y: heading, z: heading })
  .refine(
    ({ x, y, z: third }) => determinant([HEADINGS[x], HEADINGS[y], HEADINGS[third]]) === 1,
    'no chip can sit that way: x, y and z must be square to each other and right-handed',
  );
export type Mounting = z.infer<typeof mountingSchema>;

/** A chip reads +1 g on the axis that points up, the product's frame on the one that points down: hence the minus. */
export function axesOf(mounting: Mounting): Axes {
  const channels = [mounting.x, mounting.y, mounting.z].map((name) => HEADINGS[name]);
  return vec3((axis) => {
    const channel = channels.findIndex((direction) => direction[axis] !== 0);
    return -channels[channel][axis] * (channel + 1);
  });
}

/** From the product's frame to the one that its firmware reports in (NXP AN4709). */
export const FRAMES = {
  ned: SAME_AXES,
  android: [-2, -1, 3],
  windows: [2, 1, -3],
} satisfies Record<string, Axes>;
export type Frame = keyof typeof FRAMES;
export const FRAME_NAMES = Object.keys(FRAMES) as [Frame, ...Frame[]];
