import type { ReactNode } from 'react';
import { largest } from '@/lib/calibration/maths/statistics';
import { cross, length, normalise, scale, transform, type Mat3, type Vec3 } from '@/lib/calibration/maths/vector';
import { numeralOf, type JigFace, type JigShape } from '@/lib/jig/shape';

const INK = '#14202e';
const LOOKS = { wanted: '#f2b134', done: '#6fd0ac', numbered: '#f4f6f9', plain: '#b9c3cf' };

interface Props {
  shape: JigShape;
  /** From the product's frame to the screen's right, down and inward. Null draws nothing. */
  view: Mat3 | null;
  title: string;
  wanted?: string;
  done?: string[];
}

export function JigPicture({ shape, view, title, wanted, done = [] }: Props): ReactNode {
  const { faces, radiusMm, mouth, boreMm } = shape;
  const reach = 1.03 * largest(faces.flatMap(({ corners }) => corners.map(length)));
  const drawFace = ({ normal, corners, shows, numeralMm }: JigFace, turn: Mat3): ReactNode => {
    const at = (point: Vec3): string =>
      transform(turn, point)
        .slice(0, 2)
        .map((mm) => mm.toFixed(2))
        .join(' ');
    const seen = transform(turn, normal);
    // A number is drawn upright, however the jig lies.
    const right = normalise(cross([0, 1, 0], scale(seen, -1)));
    const down = cross(right, seen);
    const place = `matrix(${[right, down].flatMap((axis) => axis.slice(0, 2).map((part) => part.toFixed(3))).join(' ')} ${at(scale(normal, radiusMm))})`;
    const look = !shows ? 'plain' : shows === wanted ? 'wanted' : done.includes(shows) ? 'done' : 'numbered';
    return (
      <g key={normal.join()}>
        <path
          d={`M${corners.map(at).join('L')}z`}
          fill={LOOKS[look]}
          stroke={INK}
          strokeWidth={2}
          strokeLinejoin="round"
          vectorEffect="non-scaling-stroke"
        />
        {normal === mouth && <circle transform={place} r={boreMm} fill="#526071" />}
        {shows && (
          <text
            transform={place}
            textAnchor="middle"
            dominantBaseline="central"
            fontSize={Math.max(1.5 * numeralMm, 0.4 * radiusMm)}
            fontWeight={700}
            fill={INK}
          >
            {numeralOf(shows)}
          </text>
        )}
      </g>
    );
  };
  const showing = (turn: Mat3): JigFace[] =>
    faces
      .filter(({ normal }) => transform(turn, normal)[2] < -0.01)
      .toSorted((a, b) => Number(a.normal === mouth) - Number(b.normal === mouth));
  return (
    <svg viewBox={[-reach, -reach, 2 * reach, 2 * reach].map(Math.round).join(' ')} role="img" aria-label={title}>
      {view && showing(view).map((face) => drawFace(face, view))}
    </svg>
  );
}
