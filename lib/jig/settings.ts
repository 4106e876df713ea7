import { z } from 'zod';
import { vec3Schema, type Vec3 } from '../calibration/maths/vector';

const side = z.number().min(3).max(300);

export const jigSchema = z
  .strictObject({
    sizeMm: z.tuple([side, side, side]).describe("The unit's length, width and height: along x, y and z."),
    connectorMm: vec3Schema
      .nullable()
      .default(null)
      .describe("Where the cable leaves the unit, from the unit's centre. With none, high on the right of its back."),
  })
  .superRefine(({ sizeMm, connectorMm }, context) => {
    if (!connectorMm) return;
    const shares = connectorMm.map((mm, axis) => Math.abs((2 * mm) / sizeMm[axis])).sort((a, b) => b - a);
    const message =
      Math.abs(shares[0] - 1) > 0.1
        ? "must lie on the unit's surface"
        : shares[1] < 0.2 && 'must lie off the middle of its side: it is the key that lets the unit seat one way only';
    if (message) context.addIssue({ code: 'custom', path: ['connectorMm'], message });
  });
export type JigSettings = z.infer<typeof jigSchema>;

export const connectorOf = ({ sizeMm: [x, y, z], connectorMm }: JigSettings): Vec3 =>
  connectorMm ?? [-x / 2, y / 4, -z / 4];

export const rolledJigSchema = z.object({
  settings: jigSchema,
  poses: z.array(z.object({ label: z.string(), gravity: vec3Schema })),
});
export type RolledJig = z.infer<typeof rolledJigSchema>;
