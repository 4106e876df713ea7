import type { ReactNode } from 'react';
import type { Compass } from '@/lib/calibration/other-sensors/compass';
import { figure } from '@/lib/records/titles';
import { Card, Facts } from '../ui/layout';
import { CoefficientsTable } from './tables';

export function CompassCard({ compass }: { compass: Compass }): ReactNode {
  const { fit, fieldUt, dipDeg, hardIronUt, softIronPercent } = compass;
  return (
    <Card title="Compass" about="The same formula gives the field as a vector of length 1, in the product's axes.">
      <div className="columns">
        <div>
          <Facts
            facts={[
              ['Model', fit.calibration.model],
              ['Field', `${figure(fieldUt)} µT`, `dipping by ${figure(dipDeg)}°`],
              ['Hard iron', `${hardIronUt.map(figure).join(', ')} µT`],
              ['Soft iron', `${figure(softIronPercent)} %`, 'from a sphere'],
              ['Length residual', `${figure(fit.residual.rmsMg / 10)} % RMS`],
            ]}
          />
        </div>
        <CoefficientsTable fit={fit} label="Compass coefficients" />
      </div>
    </Card>
  );
}
