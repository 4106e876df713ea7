import { useMemo, type ReactNode } from 'react';
import { useVoice } from '#voice';
import { anglesOf, gravityAt } from '@/lib/calibration/fixtures/pose-sets';
import { angleDeg, type Vec3 } from '@/lib/calibration/maths/vector';

const CELL_DEG = 6;
const COVERED_DEG = 28;
const CELLS = Array.from({ length: (360 / CELL_DEG) * (180 / CELL_DEG) }, (_, i) => {
  const x = (i % (360 / CELL_DEG)) * CELL_DEG - 180;
  const y = Math.floor(i / (360 / CELL_DEG)) * CELL_DEG - 90;
  return {
    square: `M${x} ${y}h${CELL_DEG}v${CELL_DEG}h-${CELL_DEG}z`,
    gravity: gravityAt({ rollDeg: x + CELL_DEG / 2, pitchDeg: -y - CELL_DEG / 2 }),
  };
});

function at(direction: Vec3): { cx: string; cy: string } {
  const { pitchDeg, rollDeg } = anglesOf(direction);
  return { cx: rollDeg.toFixed(1), cy: (-pitchDeg).toFixed(1) };
}

/** The sphere laid flat, roll across and pitch up. White is where no pose has been yet. */
export function CoverageMap({
  covered,
  live,
  target,
}: {
  covered: Vec3[];
  live: Vec3 | null;
  target: Vec3;
}): ReactNode {
  const { say } = useVoice();
  // Each event brings a new array with the same directions in it.
  const key = JSON.stringify(covered);
  const shading = useMemo(() => {
    const directions = JSON.parse(key) as Vec3[];
    return CELLS.flatMap(({ square, gravity }) =>
      directions.some((one) => angleDeg(one, gravity) < COVERED_DEG) ? square : [],
    ).join('');
  }, [key]);
  return (
    <figure className="coverage">
      <svg viewBox="-182 -92 364 184" role="img" aria-label={say('screen.coverageSpherePoses', { n: covered.length })}>
        <rect x={-180} y={-90} width={360} height={180} fill="#fff" stroke="#8794a5" />
        <path d={shading} fill="#a9dcbd" />
        {covered.map((direction, i) => (
          <circle key={i} {...at(direction)} r={3} fill="#0a6e3a" />
        ))}
        <circle {...at(target)} r={9} fill="none" stroke="#0b5cad" strokeWidth={3} />
        {live && <circle {...at(live)} r={5} fill="#14202e" />}
      </svg>
      <span className="muted">{say('screen.whiteStillUncovered')}</span>
    </figure>
  );
}
