import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import { setAt } from '@/lib/calibration/calibration';
import type { Fit } from '@/lib/calibration/fitting/fit';
import { gyroErrors, type Gyroscope } from '@/lib/calibration/gyroscope/gyroscope';
import type { Key } from '@/lib/core/phrase';
import { capitalise } from '@/lib/core/voice';
import { leftOutTitle, poseTitle, TURN_FAULT_TITLES } from '@/lib/records/titles';
import { Card, Facts, Table, type Fact } from '../ui/layout';
import { CoefficientsTable } from './tables';

export function TurnsTable({
  turns,
  titleOf = String,
}: {
  turns: Gyroscope['turns'];
  titleOf?(name: string): string;
}): ReactNode {
  const { say, figure } = useVoice();
  const size = (degrees: number | null): string | null => (degrees === null ? null : figure(degrees));
  return (
    <Table
      label={say('runs.turns')}
      headings={[
        say('runs.turnFrom'),
        say('runs.turnTo'),
        `#${say('runs.turnAngle')}`,
        `#${say('runs.turnMiss')}`,
        `#${say('runs.turnUnseen')}`,
      ]}
      rows={turns.map(({ from, to, angleDeg, missDeg, unseenDeg, leftOut }) => [
        capitalise(titleOf(from)),
        titleOf(to),
        figure(angleDeg),
        size(missDeg),
        leftOut ? say(TURN_FAULT_TITLES[leftOut]) : size(unseenDeg),
      ])}
    />
  );
}

export function GyroCard({ gyro, fit }: { gyro: Gyroscope; fit: Fit }): ReactNode {
  const voice = useVoice();
  const { say, figure } = voice;
  const { calibration, uncertainty, clock, turns } = gyro;
  const { biasDps, gainPercent, misalignmentPercent } = gyroErrors(setAt(calibration), setAt(fit.calibration));
  const title = (key: Key): string => capitalise(say(key));
  const ofMatrix: Fact[] = [
    [title('term.gyroGain'), `${gainPercent.map(figure).join(', ')} %`],
    [title('term.gyroMisalignment'), `${figure(misalignmentPercent)} %`],
    [title('term.gyroError'), `${figure(uncertainty.worstPercent)} %`, say('runs.gyroAnyTerm')],
    [
      say('runs.gyroSampleRate'),
      `${figure(clock?.rateHz ?? null)} Hz`,
      say(clock?.source === 'station' ? 'runs.gyroByStation' : 'runs.gyroBySensor'),
    ],
  ];
  const isWhole = gyro.fitted === 'matrix';
  return (
    <Card title={say('runs.gyroscope')} about={`${say('runs.gyroAbout')} ${isWhole ? '' : say('runs.gyroBiasAlone')}`}>
      <Facts
        facts={[[title('term.gyroBias'), `${biasDps.map(figure).join(', ')} °/s`], ...(isWhole ? ofMatrix : [])]}
      />
      <p>{leftOutTitle(uncertainty.leftOut, voice)}</p>
      <div className={calibration.thermal ? undefined : 'columns'}>
        {turns.length > 0 && <TurnsTable turns={turns} titleOf={(label) => poseTitle(label, say)} />}
        <CoefficientsTable fit={gyro} label={say('runs.gyroCoefficients')} />
      </div>
    </Card>
  );
}
