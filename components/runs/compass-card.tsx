import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import type { Compass } from '@/lib/calibration/other-sensors/compass';
import { rough } from '@/lib/core/phrase';
import { Card, Facts } from '../ui/layout';
import { CoefficientsTable } from './tables';

export function CompassCard({ compass }: { compass: Compass }): ReactNode {
  const { say, figure } = useVoice();
  const { fit, fieldUt, dipDeg, hardIronUt, softIronPercent } = compass;
  return (
    <Card title={say('runs.compass')} about={say('runs.sameFormulaGives')}>
      <div className="columns">
        <div>
          <Facts
            facts={[
              [say('runs.model'), fit.calibration.model],
              [say('runs.field'), `${figure(fieldUt)} µT`, say('runs.dipping', { dipDeg: rough(dipDeg) })],
              [say('runs.hardIron'), `${hardIronUt.map(figure).join(', ')} µT`],
              [say('runs.softIron'), `${figure(softIronPercent)} %`, 'from a sphere'],
              [say('runs.lengthResidual'), say('runs.rms', { n: rough(fit.residual.rmsMg / 10) })],
            ]}
          />
        </div>
        <CoefficientsTable fit={fit} label={say('runs.compassCoefficients')} />
      </div>
    </Card>
  );
}
