import type { ReactNode } from 'react';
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
import { leftOutText } from '@/lib/calibration/fitting/left-out';
import { leftOutOfRun } from '@/lib/records/left-out';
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
      <Card
        title="Residuals"
        about={
          hasChecks
            ? 'Check poses never reach the fit, so they are the honest test of it.'
            : 'This recipe has no check poses, so nothing has tested the fit.'
        }
      >
        <FitFacts fit={fit} />
        <p>{leftOutText(leftOutOfRun({ fit, curve: null }))}</p>
        <div className="columns" style={{ marginTop: 10 }}>
          {redundancy > 0 ? (
            charts('fit', 'Fit poses')
          ) : (
            <p className="muted">
              No redundancy: the fit passes through every fit pose, so their residuals say nothing.
            </p>
          )}
          {hasChecks && charts('check', 'Check poses')}
        </div>
      </Card>
      {!['planar6', 'offset3'].includes(calibration.model) && (
        <Card
          title="Error surfaces"
          about="The first two maps come from the fit. Only the check poses (◆), and a positioner's sweep, are measured errors; ● marks a fit pose. The predicted worst error, above, is larger than the second map's worst because it holds at every orientation at once."
        >
          <RunSurfaces fit={fit} poses={poses} temperaturesC={temperaturesC} />
        </Card>
      )}
      {calibration.thermal && (
        <Card
          title="Coefficients over temperature"
          about="The dotted lines mark the temperatures that the unit was posed at."
        >
          <ThermalCharts calibration={calibration} measuredC={temperaturesC} />
        </Card>
      )}
    </>
  );
}
