import type { Mounting } from '../calibration/frames';
import { angleDeg, cross, IDENTITY, length, scale, type Vec3 } from '../calibration/maths/vector';
import { PlumblineError } from '../core/errors';

const MOST_ASKEW_DEG = 25;
const DIRECTIONS = IDENTITY.flatMap((axis) => [axis, scale(axis, -1)]);

function nearestAxis(reading: Vec3, pose: string): Vec3 {
  const axis = DIRECTIONS.find((one) => angleDeg(one, reading) < MOST_ASKEW_DEG);
  if (axis && Math.abs(length(reading) - 1) < 0.5) return axis;
  throw new PlumblineError('undetermined', `With the unit ${pose}, no axis of the chip reads about 1 g.`);
}

/** From the readings, in g and the chip's own axes, with the product lying flat and then standing on its front. */
export function mountingFrom(flat: Vec3, frontDown: Vec3): Mounting {
  // A chip reads +1 g along whatever points up.
  const up = nearestAxis(flat, 'flat');
  const back = nearestAxis(frontDown, 'front down');
  const right = cross(up, back);
  if (length(right) === 0)
    throw new PlumblineError(
      'undetermined',
      'One axis of the chip is upright in both poses. Stand the unit on its front.',
    );
  const headings: [Vec3, Mounting['x'], Mounting['x']][] = [
    [up, 'up', 'down'],
    [back, 'back', 'forward'],
    [right, 'right', 'left'],
  ];
  const [x, y, z] = [0, 1, 2].flatMap((axis) =>
    headings.flatMap(([direction, along, against]) => (direction[axis] ? [direction[axis] > 0 ? along : against] : [])),
  );
  return { x, y, z };
}
