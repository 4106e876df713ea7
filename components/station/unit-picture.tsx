import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import {
  add,
  dot,
  IDENTITY,
  length,
  rotation,
  scale,
  transform,
  turnBetween,
  vec3,
  type Mat3,
  type Vec3,
} from '@/lib/calibration/maths/vector';
import { cameraAt, FACES, orientation, type Face } from './housing';

const HALF_SIZE: Vec3 = [62, 46, 27];
const DOWN = IDENTITY[2];
const ARROW_RADIUS = 98;

const CAMERA = cameraAt(24);

const onScreen = (inRoom: Vec3): string =>
  transform(CAMERA, inRoom)
    .slice(0, 2)
    .map((value) => value.toFixed(3))
    .join(' ');
const reach = (direction: Vec3): number =>
  dot(
    vec3((i) => Math.abs(direction[i])),
    HALF_SIZE,
  );

function Side({ face: { name, outward, across, along, colour }, turn }: { face: Face; turn: Mat3 }): ReactNode {
  const { say } = useVoice();
  if (transform(CAMERA, transform(turn, outward))[2] >= 0) return null;
  const place = [across, along, scale(outward, reach(outward))].map((axis) => onScreen(transform(turn, axis)));
  const width = reach(across);
  const height = reach(along);
  return (
    <g transform={`matrix(${place.join(' ')})`}>
      <rect
        x={-width}
        y={-height}
        width={2 * width}
        height={2 * height}
        fill={colour}
        stroke="#14202e"
        strokeWidth={2}
        strokeLinejoin="round"
        vectorEffect="non-scaling-stroke"
      />
      <text
        textAnchor="middle"
        dominantBaseline="central"
        fontSize={Math.min(19, (2.4 * width) / say(name).length)}
        fontWeight={700}
        fill="#14202e"
      >
        {say(name).toUpperCase()}
      </text>
    </g>
  );
}

/** A short turn is drawn as long as this, so that its head never hides it. */
const LEAST_ARROW_RAD = 0.9;

/** From the part of the unit that should be lowest, round to straight down. A white edge sets it off from the unit. */
function Arrow({ from }: { from: Vec3 }): ReactNode {
  const turn = turnBetween(from, DOWN);
  if (length(turn) < 0.15) return null;
  const whole = scale(turn, Math.max(1, LEAST_ARROW_RAD / length(turn)));
  const points = Array.from({ length: 21 }, (_, i) =>
    onScreen(scale(transform(rotation(scale(whole, i / 20 - 1)), DOWN), ARROW_RADIUS)),
  );
  const line = { d: `M${points.join('L')}`, fill: 'none', strokeLinecap: 'round' } as const;
  return (
    <>
      <marker id="turn" viewBox="-1 -1 6 6" refX={1.5} refY={2} markerWidth={4.8} markerHeight={4.8} orient="auto">
        <path d="M0 0L4 2L0 4z" fill="#0b5cad" stroke="#fff" strokeWidth={0.5} />
      </marker>
      <path {...line} stroke="#fff" strokeWidth={12} />
      <path {...line} stroke="#0b5cad" strokeWidth={7} markerEnd="url(#turn)" />
    </>
  );
}

export function UnitPicture({
  caption,
  gravity,
  target,
  arrow,
}: {
  caption: string;
  gravity: Vec3 | null;
  target: Vec3;
  arrow: boolean;
}): ReactNode {
  const { say } = useVoice();
  const turn = gravity && orientation(gravity, target);
  const bench = [
    [1, 1],
    [1, -1],
    [-1, -1],
    [-1, 1],
  ].map(([x, y]) => onScreen(add([75 * x, 75 * y, 0], scale(DOWN, 88))));
  return (
    <figure>
      <figcaption>{caption}</figcaption>
      <svg viewBox="-115 -108 230 240" role="img" aria-label={say('screen.unit', { what: caption.toLowerCase() })}>
        <path d={`M${bench.join('L')}z`} fill="#dfe4eb" />
        {turn && FACES.map((face) => <Side key={face.name} face={face} turn={turn} />)}
        {turn && arrow && <Arrow from={transform(turn, target)} />}
      </svg>
    </figure>
  );
}
