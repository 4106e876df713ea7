import { useState, type ReactNode } from 'react';
import { FRAME_NAMES, type Frame } from '@/lib/calibration/frames';
import { angleDeg, MG_PER_G, type Vec3 } from '@/lib/calibration/maths/vector';
import { capitalise, figure } from '@/lib/core/voice';
import type { Readout } from '@/lib/inspection/inspector';
import { Card, Facts, Table } from '../ui/layout';

const FRAME_TITLES: Record<Frame, string> = { ned: 'NED', android: 'Android', windows: 'Windows' };
const INCLINATIONS = [
  ['one', 'One axis: X below level'],
  ['two', 'Two axes: X against Z'],
  ['three', 'Three axes: from flat'],
] as const;

const degrees = (value: number): string => `${value.toFixed(2)}°`;

export function Angles({ readout }: { readout: Readout }): ReactNode {
  const { now, attitudes, inclinations, stepG, motion, edge, headingDeg, lastThrow } = readout;
  const [reference, hold] = useState<Vec3 | null>(null);
  return (
    <>
      <Card>
        <Facts
          large
          facts={[
            ['Motion', lastThrow?.falling ? 'Free fall' : capitalise(motion)],
            [
              'Screen',
              edge && (edge === 'front' || edge === 'back' ? 'Portrait' : 'Landscape'),
              edge ? `${edge} edge down` : 'not yet stood up',
            ],
            ['Heading', headingDeg === null ? null : `${headingDeg.toFixed(1)}°`, 'from a calibrated compass'],
            [
              'From the reference',
              reference && degrees(angleDeg(reference, now.calibrated)),
              <button key="hold" className="small" onClick={() => hold(now.calibrated)}>
                Hold this direction
              </button>,
            ],
            ['Last free fall', lastThrow && `${lastThrow.fallSeconds.toFixed(2)} s`],
            [
              'To its high point',
              lastThrow && `${lastThrow.riseSeconds.toFixed(2)} s`,
              lastThrow && `${lastThrow.heightM.toFixed(2)} m above the hand`,
            ],
          ]}
        />
      </Card>
      <div className="columns">
        <Card title="Pitch and roll" about="From the orientation matrix, filtered at 2 Hz.">
          {attitudes && (
            <Table
              label="Pitch and roll"
              headings={['Frame', '#Pitch', '#Roll', '#Matrix']}
              rows={FRAME_NAMES.map((frame) => {
                const { pitchDeg, rollDeg, matrix } = attitudes[frame];
                const rows = matrix.map((row) =>
                  row.map((value) => value.toFixed(3).replace('-0.000', '0.000').padStart(7)).join(''),
                );
                return [
                  ...[FRAME_TITLES[frame], degrees(pitchDeg), degrees(rollDeg)],
                  <span key="matrix" className="mono" style={{ whiteSpace: 'pre', fontSize: 12 }}>
                    {rows.join('\n')}
                  </span>,
                ];
              })}
            />
          )}
        </Card>
        <Card
          title="Inclination"
          about={`Resolution is the turn that moves one sample by ${figure(MG_PER_G * stepG)} mg: its step, or its noise if that is more.`}
        >
          <Table
            label="Inclination"
            headings={['From', '#Angle', '#Resolution']}
            rows={INCLINATIONS.map(([key, title]) => [
              title,
              degrees(inclinations[key].angleDeg),
              `${figure(inclinations[key].resolutionDeg)}°`,
            ])}
          />
        </Card>
      </div>
    </>
  );
}
