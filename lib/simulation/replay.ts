import { sensorScale } from '@/hardware/sensors/catalogue';
import { scaleReading } from '../calibration/calibration';
import { fitSphere } from '../calibration/fitting/ellipsoid';
import { NEW_DIRECTION_DEG } from '../calibration/fixtures/coverage';
import { best, largest, median } from '../calibration/maths/statistics';
import {
  add,
  angleDeg,
  centroid,
  cross,
  dot,
  IDENTITY,
  normalise,
  subtract,
  transform,
  type Mat3,
  type Vec3,
} from '../calibration/maths/vector';
import { PlumblineError } from '../core/errors';
import type { Recipe } from '../recipes/recipe';
import { findStillSpans } from '../recordings/poses/still-spans';
import type { Prepared } from '../recordings/prepare';
import type { Span } from '../recordings/recording';

/** A sensor that nobody has read for this long starts its recording again. */
const IDLE_MS = 5000;
/** As much of the turn before a pose as is played with it, and the most of the pose itself. */
const SECONDS = { turn: 1, pose: 8 };
const SQUARE_DEG = 18;

/** A recording, ready to be given by a simulated sensor. Readings are in g and the product's axes. */
export interface Replay {
  rows: number;
  at(row: number): Vec3;
  /** What the whole recording was turned by. */
  turn: Mat3;
}

interface Pose extends Span {
  direction: Vec3;
}

/** The three poses that are most nearly square to each other, and the turn that makes them flat, front and right. */
function squareTriple(poses: Pose[]): { triple: Pose[]; turn: Mat3 } {
  const choices = poses.flatMap((flat) => {
    const sides = poses.filter(({ direction }) => Math.abs(angleDeg(direction, flat.direction) - 90) < SQUARE_DEG);
    return sides.map((front) => {
      const z = flat.direction;
      const right = best(sides, ({ direction }) => dot(direction, cross(z, front.direction)));
      // The two sides share whatever they are out of square by.
      const y = normalise(cross(z, add(front.direction, cross(right.direction, z))));
      const turn: Mat3 = [cross(y, z), y, z];
      const offDeg = Math.max(angleDeg(front.direction, turn[0]), angleDeg(right.direction, y));
      return { triple: [flat, front, right], turn, offDeg };
    });
  });
  const usable = choices.filter(({ offDeg }) => offDeg < SQUARE_DEG);
  if (usable.length === 0)
    throw new PlumblineError(
      'undetermined',
      'A jig-free recipe needs three poses that are square to each other, and the recording has none.',
    );
  return best(usable, ({ offDeg }) => -offDeg);
}

/**
 * Nobody who made a recording saw the station's screen. So its poses are put in the order that a jig-free run asks for: flat,
 * front, right side, each next one far from the others, and flat again. The axes are turned so that the first is flat.
 */
function asAskedFor(whole: Replay, spans: Span[], rateHz: number): Replay {
  const means = spans.map(({ from, to }) =>
    centroid(Array.from({ length: to - from }, (_, row) => whole.at(from + row))),
  );
  const usualRows = median(spans.map(({ from, to }) => to - from));
  const centre = fitSphere(means)?.centre ?? [0, 0, 0];
  const poses = spans.map((span, i) => ({ ...span, direction: normalise(subtract(means[i], centre)) }));
  const { triple, turn } = squareTriple(poses.filter(({ from, to }) => to - from > 0.8 * usualRows));
  const order = [...triple];
  // The last check is of the first placing again, so no other may pass for it.
  let left = poses.filter(
    (pose) => !order.includes(pose) && angleDeg(pose.direction, order[0].direction) > NEW_DIRECTION_DEG,
  );
  while (left.length > 0) {
    const next = best(left, (pose) => -largest(order.map(({ direction }) => dot(direction, pose.direction))));
    order.push(next);
    left = left.filter((pose) => pose !== next);
  }
  const rows = [...order, order[0]].flatMap(({ from, to }, i) => {
    const start = i === 0 ? from : Math.max(0, from - Math.round(SECONDS.turn * rateHz));
    return Array.from({ length: Math.min(to, from + SECONDS.pose * rateHz) - start }, (_, row) => start + row);
  });
  return { rows: rows.length, at: (row) => transform(turn, whole.at(rows[row])), turn };
}

export function replayOf({ recording, scaling }: Prepared, recipe: Recipe): Replay {
  const whole = {
    rows: recording.rows,
    at: (row: number) => scaleReading(scaling, recording.reading(row)),
    turn: IDENTITY,
  };
  const { spans } = findStillSpans(recording, scaling.perG);
  return recipe.poses.kind === 'free' ? asAskedFor(whole, spans, sensorScale(recipe.sensor).rateHz) : whole;
}

/** One row for each of the sensor's samples, from when it is first read, and round again at the end. */
export function playerOf({ rows, at }: Replay, rateHz: number): (ms: number) => Vec3 {
  let startMs = 0;
  let lastMs = -Infinity;
  return (ms) => {
    if (ms - lastMs > IDLE_MS) startMs = ms;
    lastMs = ms;
    return at(Math.max(0, Math.floor(((ms - startMs) * rateHz) / 1000 + 0.37)) % rows);
  };
}
