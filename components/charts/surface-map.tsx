import { interpolateBlues, interpolatePiYG } from 'd3-scale-chromatic';
import { useEffect, useMemo, useRef, useState, type PointerEvent, type ReactNode } from 'react';
import { useVoice } from '#voice';
import type { Surface } from '@/lib/calibration/fitting/surface';
import { anglesOf, gravityAt } from '@/lib/calibration/fixtures/pose-sets';
import { largest } from '@/lib/calibration/maths/statistics';
import type { Vec3 } from '@/lib/calibration/maths/vector';
import { withUnit } from '@/lib/records/titles';
import { PoseShape, type Mark } from './pose-shape';
import { SurfaceGlobe } from './surface-globe';

const CELL_DEG = 4;
const COLUMNS = 360 / CELL_DEG;
const ROWS = 180 / CELL_DEG;
const VIEW = { left: -222, top: -98, width: 470, height: 228 };
const KEY_STEPS = 30;
const NO_DATA = '#c9ced6';

interface Props {
  title: string;
  surface: Surface;
  unit: string;
  /** The values may be negative. */
  signed: boolean;
  marks: Mark[];
  /** The end of the colour scale, where several maps share one. */
  reach?: number;
  onSphere?: boolean;
}

const plainColour = (share: number): string => interpolateBlues(0.05 + 0.8 * share);
const signedColour = (share: number): string => (share < 0.5 ? interpolatePiYG(share) : plainColour(2 * share - 1));

const percent = (share: number): string => `${100 * share}%`;

/** An error over roll and pitch. */
export function SurfaceMap({ title, surface, unit, signed, marks, reach: shared, onSphere }: Props): ReactNode {
  const { say, figure } = useVoice();
  const canvas = useRef<HTMLCanvasElement>(null);
  const [pointer, setPointer] = useState<{ rollDeg: number; pitchDeg: number } | null>(null);
  const cells = useMemo(
    () =>
      Array.from({ length: COLUMNS * ROWS }, (_, i) =>
        surface(
          gravityAt({
            rollDeg: ((i % COLUMNS) + 0.5) * CELL_DEG - 180,
            pitchDeg: 90 - (Math.floor(i / COLUMNS) + 0.5) * CELL_DEG,
          }),
        ),
      ),
    [surface],
  );
  const worst = largest(cells.filter(Number.isFinite).map(Math.abs));
  const reach = (shared ?? worst) || 1;
  const colourAt = signed ? signedColour : plainColour;
  const colours = useMemo(
    () =>
      cells.map((value) =>
        Number.isNaN(value) ? NO_DATA : colourAt(signed ? (1 + value / reach) / 2 : value / reach),
      ),
    [cells, colourAt, reach, signed],
  );

  useEffect(() => {
    const context = canvas.current?.getContext('2d');
    if (!context) return;
    colours.forEach((colour, i) => {
      context.fillStyle = colour;
      context.fillRect(i % COLUMNS, Math.floor(i / COLUMNS), 1, 1);
    });
  }, [colours, onSphere]);

  const follow = ({ currentTarget, clientX, clientY }: PointerEvent<SVGRectElement>): void => {
    const { left, top, width, height } = currentTarget.getBoundingClientRect();
    setPointer({
      rollDeg: Math.round((360 * (clientX - left)) / width - 180),
      pitchDeg: Math.round(90 - (180 * (clientY - top)) / height),
    });
  };
  const under = pointer && surface(gravityAt(pointer));
  const atWorst = say('chart.worst', { value: withUnit(figure(worst), unit) });
  const place = {
    left: percent((-180 - VIEW.left) / VIEW.width),
    top: percent((-90 - VIEW.top) / VIEW.height),
    width: percent(360 / VIEW.width),
    height: percent(180 / VIEW.height),
  };

  if (onSphere) {
    const colourOf = (gravity: Vec3): string => {
      const { rollDeg, pitchDeg } = anglesOf(gravity);
      const row = Math.min(ROWS - 1, Math.floor((90 - pitchDeg) / CELL_DEG));
      return colours[row * COLUMNS + (Math.floor((rollDeg + 180) / CELL_DEG) % COLUMNS)];
    };
    const scale = `linear-gradient(to right, ${[0, 0.25, 0.5, 0.75, 1].map(colourAt).join()})`;
    return (
      <figure aria-label={title}>
        <figcaption>{title}</figcaption>
        <SurfaceGlobe label={`${title}. ${atWorst}`} colourOf={colourOf} marks={marks} />
        <p className="readout key">
          {figure(signed ? -reach : 0)} <i style={{ background: scale }} /> {withUnit(figure(reach), unit)}
        </p>
      </figure>
    );
  }
  return (
    <figure aria-label={title}>
      <figcaption>{title}</figcaption>
      <div className="surface">
        <canvas ref={canvas} width={COLUMNS} height={ROWS} style={place} />
        <svg viewBox={Object.values(VIEW).join(' ')} role="img" aria-label={`${title}. ${atWorst}`}>
          <Axes />
          {Array.from({ length: KEY_STEPS }, (_, i) => (
            <rect
              key={i}
              x={188}
              y={90 - ((i + 1) * 180) / KEY_STEPS}
              width={10}
              height={180 / KEY_STEPS + 0.5}
              fill={colourAt((i + 0.5) / KEY_STEPS)}
            />
          ))}
          {[reach, signed ? 0 : reach / 2, signed ? -reach : 0].map((value, i) => (
            <text key={i} x={202} y={-85 + 88 * i}>
              {figure(value)}
            </text>
          ))}
          <text x={188} y={106}>
            {unit === '°' ? say('chart.degrees') : unit}
          </text>
          {marks.map((mark, i) => (
            <PoseMark key={i} mark={mark} small={marks.length > 40} />
          ))}
          <rect
            className="field"
            x={-180}
            y={-90}
            width={360}
            height={180}
            fill="transparent"
            onPointerMove={follow}
            onPointerDown={follow}
            onPointerLeave={() => setPointer(null)}
          />
        </svg>
      </div>
      <output className="readout">
        {pointer
          ? say('chart.rollPitch', {
              ...pointer,
              value: Number.isNaN(under) ? say('chart.notMeasured') : withUnit(figure(under), unit),
            })
          : `${atWorst} ${say('chart.pointMapValue')}`}
      </output>
    </figure>
  );
}

function PoseMark({ mark, small }: { mark: Mark; small: boolean }): ReactNode {
  const { gravity, measured } = mark;
  const { rollDeg, pitchDeg } = anglesOf(gravity);
  return (
    <g className="pose-mark" transform={`translate(${rollDeg.toFixed(1)} ${(-pitchDeg).toFixed(1)})`}>
      <PoseShape mark={mark} small={small} />
      {measured && (
        <text y={pitchDeg > 70 ? 16 : -8} textAnchor={rollDeg > 140 ? 'end' : rollDeg < -140 ? 'start' : 'middle'}>
          {measured}
        </text>
      )}
    </g>
  );
}

function Axes(): ReactNode {
  const { say } = useVoice();
  return (
    <g textAnchor="middle">
      {[-180, -90, 0, 90, 180].map((roll) => (
        <text key={roll} x={roll === 180 ? 172 : roll} y={104}>
          {roll}
        </text>
      ))}
      {[-90, -45, 0, 45, 90].map((pitch) => (
        <text key={pitch} x={-185} y={4 - pitch} textAnchor="end">
          {pitch}
        </text>
      ))}
      <text y={120}>{say('chart.rollDegrees')}</text>
      <text transform="translate(-210) rotate(-90)">{say('chart.pitchDegrees')}</text>
    </g>
  );
}
