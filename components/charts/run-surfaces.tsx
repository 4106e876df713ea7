'use client';

import { useMemo, useState, type ReactNode } from 'react';
import { useVoice } from '#voice';
import type { Fit } from '@/lib/calibration/fitting/fit';
import { measuredSurface, rawSurface, uncertaintySurface, type Quantity } from '@/lib/calibration/fitting/surface';
import type { Vec3 } from '@/lib/calibration/maths/vector';
import type { Residual } from '@/lib/records/run';
import { withUnit } from '@/lib/records/titles';
import { Field } from '../ui/layout';
import { SurfaceMap } from './surface-map';

export const QUANTITY_UNITS = { radial: 'mg', tilt: '°' };

export function QuantityChoice({
  quantity,
  choose,
}: {
  quantity: Quantity;
  choose(quantity: Quantity): void;
}): ReactNode {
  const { say } = useVoice();
  return (
    <Field label={say('chart.show')}>
      <select value={quantity} onChange={({ target }) => choose(target.value as Quantity)}>
        <option value="radial">{say('chart.radialErrorMg')}</option>
        <option value="tilt">{say('chart.tiltErrorDegrees')}</option>
      </select>
    </Field>
  );
}

interface Props {
  fit: Fit;
  poses: (Residual & { gravity: Vec3 })[];
  /** The mean temperature of each stage of a thermal run. */
  temperaturesC: number[];
}

export function RunSurfaces({ fit, poses, temperaturesC }: Props): ReactNode {
  const { say, figure } = useVoice();
  const [quantity, setQuantity] = useState<Quantity>('radial');
  const [stage, setStage] = useState(0);
  const [onSphere, setOnSphere] = useState(false);
  const unit = QUANTITY_UNITS[quantity];
  const temperatureC = temperaturesC.at(stage);
  const [before, after] = useMemo(
    () => [rawSurface(fit, quantity, temperatureC), uncertaintySurface(fit, quantity, temperatureC)],
    [fit, quantity, temperatureC],
  );
  const here = poses.filter((pose) => pose.stage === stage && pose.role !== 'sweep');
  const swept = poses.filter((pose) => pose.stage === stage && pose.role === 'sweep');
  const sweptErrors = swept.map(({ lengthMg, angleDeg }) => (quantity === 'radial' ? lengthMg : (angleDeg ?? NaN)));
  const marks = here.map(({ gravity, role, lengthMg, angleDeg }) => {
    const value = quantity === 'radial' ? lengthMg : angleDeg;
    return { gravity, role, measured: role === 'check' && value !== null ? withUnit(figure(value), unit) : undefined };
  });
  return (
    <>
      <div className="row">
        <QuantityChoice quantity={quantity} choose={setQuantity} />
        {temperaturesC.length > 1 && (
          <Field label={say('chart.at')}>
            <select value={stage} onChange={({ target }) => setStage(Number(target.value))}>
              {temperaturesC.map((celsius, i) => (
                <option key={i} value={i}>
                  {celsius.toFixed(1)} °C
                </option>
              ))}
            </select>
          </Field>
        )}
        <button onClick={() => setOnSphere(!onSphere)}>{say(onSphere ? 'chart.onMap' : 'chart.onSphere')}</button>
      </div>
      <div className="columns">
        <SurfaceMap
          onSphere={onSphere}
          title={say('chart.beforeWhatFit')}
          surface={before}
          unit={unit}
          signed={quantity === 'radial'}
          marks={here.filter(({ role }) => role === 'fit')}
        />
        <SurfaceMap
          onSphere={onSphere}
          title={say('chart.afterPredictedUncertainty')}
          surface={after}
          unit={unit}
          signed={false}
          marks={marks}
        />
        {swept.length > 0 && (
          <SurfaceMap
            onSphere={onSphere}
            title={say('chart.afterMeasuredSweep', { count: swept.length })}
            surface={measuredSurface(
              swept.map(({ gravity }) => gravity),
              sweptErrors,
            )}
            unit={unit}
            signed={quantity === 'radial'}
            marks={[]}
          />
        )}
      </div>
    </>
  );
}
