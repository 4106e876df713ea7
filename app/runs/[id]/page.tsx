import Link from 'next/link';
import { z } from 'zod';
import { CurveCharts } from '@/components/charts/curve';
import { SamplesChart } from '@/components/charts/samples';
import { TrimCharts } from '@/components/charts/trim';
import { CompassCard } from '@/components/runs/compass-card';
import { ExportLinks, formatsFor } from '@/components/runs/export-links';
import { FitCards } from '@/components/runs/fit-cards';
import { RefitForm } from '@/components/runs/refit-form';
import { unitHref } from '@/components/runs/runs-table';
import { RunFacts } from '@/components/runs/summary';
import { BlockDump, CoefficientsTable, CurveTable, MeasurementsTable, StepsTable } from '@/components/runs/tables';
import { OutcomeBadge, SimulatedBadge, SinceBadges } from '@/components/ui/badges';
import { Card, Table } from '@/components/ui/layout';
import { page } from '@/components/ui/page';
import { Alert } from '@/components/ui/problem';
import { sensorScale } from '@/hardware/sensors/catalogue';
import { may } from '@/lib/access/roles';
import { leftOutText } from '@/lib/calibration/fitting/left-out';
import { MODEL_NAMES, type ModelName } from '@/lib/calibration/models';
import { isPlumblineError, parseOrRefuse } from '@/lib/errors';
import { refit, type Refit } from '@/lib/quality/refit';
import type { FullRun } from '@/lib/records/run';
import { findRun } from '@/lib/records/runs/find';
import { overtakenBy } from '@/lib/records/runs/standing';
import { CURVE_FORMULAS, figure, offsetRegistersText } from '@/lib/records/titles';
import { trimRows } from '@/lib/records/trim-rows';

export const metadata = { title: 'Run' };

function tryRefit(run: FullRun, model: ModelName | undefined): { trial?: Refit; note?: string } {
  if (!model) return {};
  try {
    const note = `This is a trial with ${model}, from the stored samples. The record, its measurements and the unit are unchanged.`;
    return { trial: refit(run, model), note };
  } catch (error) {
    if (isPlumblineError(error, 'undetermined')) return { note: `${error.message} The recorded fit is shown.` };
    throw error;
  }
}

export default page('read', async ({ database, caller, params, query }) => {
  const run = await findRun(database, params.id, caller);
  const {
    runId,
    measurements,
    captures,
    block,
    compass,
    curve,
    offsetRegisters,
    trim,
    mtpWrites,
    recipeDefinition: recipe,
  } = run;
  const { trial, note } = tryRefit(run, parseOrRefuse(z.enum(MODEL_NAMES).optional(), query.model, 'The model'));
  const { fit, residuals } = trial ?? run;
  return (
    <>
      <h1>
        <Link href={unitHref(run)}>{run.serial}</Link> <OutcomeBadge run={run} /> <SinceBadges run={run} />{' '}
        {run.golden && <span className="badge">golden check</span>} <SimulatedBadge simulated={run.simulated} />
      </h1>
      <Alert>{overtakenBy(run).join(' ')}</Alert>
      <Alert>{run.message}</Alert>
      <RunFacts run={run}>
        {may(caller, 'export') && <ExportLinks query={{ run: runId }} formats={formatsFor([run])} />}
        {fit && fit.calibration.model !== 'planar6' && <RefitForm runId={runId} model={fit.calibration.model} />}
      </RunFacts>
      {note && (
        <Alert>
          {note} <a href={`/runs/${runId}`}>Back to the record</a>
        </Alert>
      )}
      {fit && recipe.kind === 'accelerometer' && <FitCards run={run} recipe={recipe} fit={fit} residuals={residuals} />}
      {compass && <CompassCard compass={compass} />}
      {curve && recipe.kind === 'tilt' && (
        <Card
          title="Curve"
          about={`Known to ${figure(curve.worstDeg)}° (95 %). The check poses, at ${recipe.checksDeg.join(', ')}°, never reach the curve, so they are the honest test of it. ${leftOutText(run.errorLeavesOut)}`}
        >
          <CurveCharts curve={curve} captures={captures} residuals={residuals} limitDeg={recipe.limits.checkAngleDeg} />
        </Card>
      )}
      {trim && recipe.kind === 'angle' && (
        <Card
          title="Outputs over a turn"
          about="The angle error follows from the fitted ellipse: there is no reference encoder."
        >
          <TrimCharts trim={trim} limitDeg={recipe.limits.angleErrorDeg} />
        </Card>
      )}
      <div className={fit?.calibration.thermal ? undefined : 'columns'}>
        <Card
          title="Measurements"
          about={
            measurements.length === 0
              ? 'Nothing was measured.'
              : trim?.fromMtp && 'From the last trial, before the write. The turn from MTP is a second measurement.'
          }
        >
          {measurements.length > 0 && <MeasurementsTable measurements={measurements} />}
        </Card>
        <Card
          title={recipe.kind === 'angle' ? 'Trim' : 'Coefficients'}
          about={
            fit
              ? "g = W·u + V, where u is the reading in nominal g and the product's axes."
              : curve
                ? CURVE_FORMULAS[curve.kind]
                : !trim && 'The run did not get this far.'
          }
        >
          {fit && <CoefficientsTable fit={fit} />}
          {curve && <CurveTable curve={curve} />}
          {offsetRegisters.length > 0 && (
            <p className="muted">
              In place of the coefficients, for offsets alone: {offsetRegistersText(offsetRegisters)}
            </p>
          )}
          {trim && (
            <Table
              label="Trim"
              headings={['Of', '#Before', trim.fromMtp ? '#After, from MTP' : '#After']}
              rows={trimRows(trim)}
            />
          )}
          {block && <BlockDump hex={block} />}
          {mtpWrites.length > 0 && (
            <p className="muted">
              This run wrote {new Set(mtpWrites).size} MTP words. The write budget is for each word.
            </p>
          )}
        </Card>
      </div>
      {captures.length > 0 && recipe.kind !== 'angle' && (
        <Card title="Raw samples">
          <SamplesChart captures={captures} scale={sensorScale(recipe.sensor)} />
        </Card>
      )}
      <Card title="Steps">
        <StepsTable steps={run.steps} />
      </Card>
    </>
  );
});
