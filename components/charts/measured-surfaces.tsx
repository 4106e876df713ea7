import { useMemo, useState, type ReactNode } from 'react';
import { largest } from '@/lib/calibration/maths/statistics';
import { measuredSurface, type Quantity } from '@/lib/calibration/fitting/surface';
import type { Comparison } from '@/lib/recordings/compare';
import { Card } from '../ui/layout';
import { QUANTITY_UNITS, QuantityChoice } from './run-surfaces';
import { SurfaceMap } from './surface-map';

/** With fewer poses, a model of twelve terms mostly fits its own errors away. */
const DENSE_POSES = 20;
const SIDE_BY_SIDE = ['sphere4', 'ellipsoid7', 'ellipsoid10', 'linear12'];

export function MeasuredSurfaces({
  comparison: { directions, before, models },
}: {
  comparison: Comparison;
}): ReactNode {
  const [quantity, setQuantity] = useState<Quantity>('radial');
  const maps = useMemo(() => {
    const trials = SIDE_BY_SIDE.flatMap((name) => models.filter(({ model }) => model === name));
    return [{ model: 'Uncalibrated', errors: before }, ...trials].map((trial) => {
      const errors = 'errors' in trial ? (quantity === 'radial' ? trial.errors.radialMg : trial.errors.tiltDeg) : null;
      return {
        title: trial.model,
        surface: errors && measuredSurface(directions, errors),
        worst: largest((errors ?? [0]).map(Math.abs)),
      };
    });
  }, [directions, before, models, quantity]);
  if (directions.length < DENSE_POSES) {
    return (
      <Card
        title="Measured error surfaces"
        about={`These need ${DENSE_POSES} poses or more, and the recording has ${directions.length}.`}
      />
    );
  }

  const [raw, ...fitted] = maps;
  const shared = {
    unit: QUANTITY_UNITS[quantity],
    signed: quantity === 'radial',
    marks: directions.map((gravity) => ({ gravity })),
  };
  return (
    <Card
      title="Measured error surfaces"
      about="Each patch is the error measured at the nearest pose. Grey is more than 15° from any. The models share one colour scale, and were fitted to these same poses."
    >
      {before.tiltDeg && (
        <div className="row">
          <QuantityChoice quantity={quantity} choose={setQuantity} />
        </div>
      )}
      <div className="columns">
        {[...fitted, raw].map(({ title, surface }) =>
          surface ? (
            <SurfaceMap
              key={title}
              title={title}
              surface={surface}
              reach={surface === raw.surface ? undefined : largest(fitted.map(({ worst }) => worst))}
              {...shared}
            />
          ) : (
            <figure key={title}>
              <figcaption>{title}</figcaption>
              <p className="muted">These poses cannot determine it. The table above says why.</p>
            </figure>
          ),
        )}
      </div>
    </Card>
  );
}
