import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import { gravityFrom } from '@/lib/calibration/calibration';
import type { Fit } from '@/lib/calibration/fitting/fit';
import { mean } from '@/lib/calibration/maths/statistics';
import { normalise, type Vec3 } from '@/lib/calibration/maths/vector';
import type { Recipe } from '@/lib/recipes/recipe';
import { leftOutOfRun } from '@/lib/records/left-out';
import { currentCaptures, type FullRun, type Residual } from '@/lib/records/run';
import { leftOutTitle } from '@/lib/records/titles';
import { ResidualCharts } from '../charts/residuals';
import { RunSurfaces } from '../charts/run-surfaces';
import { ThermalCharts } from '../charts/thermal';
import { Card } from '../ui/layout';
import { FitFacts } from './summary';

/** How good a fit is: its residuals, its error surfaces and its drift. */
export function FitCards({
  run,
  recipe,
  fit,
  residuals,
}: {
  run: FullRun;
  recipe: Recipe;
  fit: Fit;
  residuals: Residual[];
}): ReactNode {
  const voice = useVoice();
  const { say } = voice;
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
  return (
    <>
      <Card title={say('runs.residuals')} about={hasChecks ? say('runs.checkPosesNever') : say('runs.recipeNoCheck')}>
        <FitFacts fit={fit} />
        <p>{leftOutTitle(leftOutOfRun({ fit, curve: null }), voice)}</p>
        <div className="columns" style={{ marginTop: 10 }}>
          {redundancy > 0 ? (
            charts('fit', say('runs.fitPoses'))
          ) : (
            <p className="muted">{say('runs.noRedundancyFit')}</p>
          )}
          {hasChecks && charts('check', say('runs.checkPoses'))}
        </div>
      </Card>
      {!['planar6', 'offset3'].includes(calibration.model) && (
        <Card title={say('runs.errorSurfaces')} about={say('runs.firstTwoMaps')}>
          <RunSurfaces fit={fit} poses={poses} temperaturesC={temperaturesC} />
        </Card>
      )}
      {calibration.thermal && (
        <Card title={say('runs.coefficientsOverTemperature')} about={say('runs.dottedLinesMark')}>
          <ThermalCharts calibration={calibration} measuredC={temperaturesC} />
        </Card>
      )}
    </>
  );
}
