import { useEffect, useRef, useState, type PointerEvent, type ReactNode } from 'react';
import { useVoice } from '#voice';
import {
  AXES,
  IDENTITY,
  multiply,
  rotation,
  scale,
  transform,
  transpose,
  type Vec3,
} from '@/lib/calibration/maths/vector';
import { PoseShape, type Mark } from './pose-shape';

const PIXELS = 96;
const DEG_PER_PIXEL = 0.6;
const RAD_PER_DEG = Math.PI / 180;

interface Props {
  label: string;
  colourOf(gravity: Vec3): string;
  marks: Mark[];
}

/** A surface on the sphere of gravity's directions. A drag turns it, and so do its sliders. */
export function SurfaceGlobe({ label, colourOf, marks }: Props): ReactNode {
  const { say } = useVoice();
  const canvas = useRef<HTMLCanvasElement>(null);
  const [[spin, tip], setTurn] = useState([-35, 60]);
  const toView = multiply(rotation([tip * RAD_PER_DEG, 0, 0]), rotation([0, 0, spin * RAD_PER_DEG]));

  // The screen's y is down and its z inwards, so the near half has z below 0.
  useEffect(() => {
    const context = canvas.current?.getContext('2d');
    if (!context) return;
    const fromView = transpose(toView);
    for (let i = 0; i < PIXELS * PIXELS; i++) {
      const cell = [i % PIXELS, Math.floor(i / PIXELS)];
      const [x, y] = cell.map((place) => (2 * place + 1) / PIXELS - 1);
      const reach = Math.max(1, Math.hypot(x, y));
      context.fillStyle = colourOf(
        transform(fromView, [x / reach, y / reach, -Math.sqrt(Math.max(0, 1 - x * x - y * y))]),
      );
      context.fillRect(cell[0], cell[1], 1, 1);
    }
  });

  const drag = ({ buttons, movementX, movementY }: PointerEvent): void => {
    if (buttons !== 1) return;
    setTurn([
      ((spin - DEG_PER_PIXEL * movementX + 540) % 360) - 180,
      Math.min(180, Math.max(0, tip + DEG_PER_PIXEL * movementY)),
    ]);
  };
  const near = (direction: Vec3, draw: (x: number, y: number) => ReactNode): ReactNode => {
    const [x, y, z] = transform(toView, direction);
    return z < 0 && draw(100 * x, 100 * y);
  };
  return (
    <div className="globe">
      <div onPointerMove={drag}>
        <canvas ref={canvas} width={PIXELS} height={PIXELS} />
        <svg viewBox="-100 -100 200 200" role="img" aria-label={label} className="pose-mark">
          {marks.map((mark, i) =>
            near(mark.gravity, (x, y) => (
              <g key={i} transform={`translate(${x} ${y})`}>
                <PoseShape mark={mark} small={marks.length > 40} />
              </g>
            )),
          )}
          {AXES.flatMap((axis, i) =>
            [1, -1].map((sign) =>
              near(scale(IDENTITY[i], sign), (x, y) => (
                <text key={axis + sign} x={0.9 * x} y={0.9 * y + 3} textAnchor="middle">
                  {(sign > 0 ? '+' : '−') + axis.toUpperCase()}
                </text>
              )),
            ),
          )}
        </svg>
      </div>
      <input
        type="range"
        aria-label={say('chart.spin')}
        min={-180}
        max={180}
        value={spin}
        onChange={({ target }) => setTurn([Number(target.value), tip])}
      />
      <input
        type="range"
        aria-label={say('chart.tip')}
        min={0}
        max={180}
        value={tip}
        onChange={({ target }) => setTurn([spin, Number(target.value)])}
      />
    </div>
  );
}
