import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import { gravityFrom } from '@/lib/calibration/calibration';
import type { Fit } from '@/lib/calibration/fitting/fit';
import { mean } from '@/lib/calibration/maths/statistics';
import { normalise, type Vec3 } from '@/lib/calibration/maths/vector';
import type { Recipe } from '@/lib/recipes/recipe';
import { currentCaptures, type FullRun, type Residual } from '@/lib/records/run';
import { ResidualCharts } from '../charts/residuals';
import { RunSurfaces } from '../charts/run-surfaces';
import { ThermalCharts } from '../charts/thermal';
import { Card } from '../ui/layout';

/** One view of how good a fit is. */
export function FitCard({
  view,
  run,
  recipe,
  fit,
  residuals,
}: {
  view: 'residuals' | 'surfaces' | 'drift';
  run: FullRun;
  recipe: Recipe;
  fit: Fit;
  residuals: Residual[];
}): ReactNode {
  const { say } = useVoice();
  const { calibration, redundancy } = fit;
  const { checkLengthMg, checkAngleDeg } = recipe.limits;
  const captures = currentCaptures(run.captures);
  const stages = calibration.thermal ? [...new Set(captures.map(({ stage }) => stage))] : [];
  const temperaturesC = stages.map((stage) =>
    mean(captures.filter((one) => one.stage === stage).map(({ temperatureC }) => temperatureC ?? NaN)),
  );
  const poses = residuals.flatMap((residual): (Residual & { gravity: Vec3 })[] => {
    const capture = captures.find(({ stage, label }) => stage === residual.stage && label === residual.label);
    return capture
      ? [
          {
            ...residual,
            gravity: capture.nominal ?? normalise(gravityFrom(calibration, capture.mean, capture.temperatureC)),
          },
        ]
      : [];
  });
  const hasChecks = residuals.some(({ role }) => role === 'check');
  const charts = (role: Residual['role'], title: string): ReactNode => (
    <ResidualCharts
      title={title}
      residuals={residuals.filter((one) => one.role === role)}
      lengthLimitMg={checkLengthMg}
      angleLimitDeg={checkAngleDeg}
    />
  );
  if (view === 'surfaces') {
    return (
      <Card title={say('runs.errorSurfaces')} about={say('runs.firstTwoMaps')}>
        <RunSurfaces fit={fit} poses={poses} temperaturesC={temperaturesC} />
      </Card>
    );
  }
  if (view === 'drift') {
    return (
      <Card title={say('runs.coefficientsOverTemperature')} about={say('runs.dottedLinesMark')}>
        <ThermalCharts calibration={calibration} measuredC={temperaturesC} />
      </Card>
    );
  }
  return (
    <Card title={say('runs.residuals')} about={hasChecks ? say('runs.checkPosesNever') : say('runs.recipeNoCheck')}>
      <div className="columns">
        {redundancy > 0 ? charts('fit', say('runs.fitPoses')) : <p className="muted">{say('runs.noRedundancyFit')}</p>}
        {hasChecks && charts('check', say('runs.checkPoses'))}
      </div>
    </Card>
  );
}
