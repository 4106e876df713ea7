import Link from 'next/link';
import { z } from 'zod';
import { CurveCharts } from '@/components/charts/curve';
import { SamplesChart } from '@/components/charts/samples';
import { TrimCharts } from '@/components/charts/trim';
import { CompassCard } from '@/components/runs/compass-card';
import { ExportLinks, formatsFor } from '@/components/runs/export-links';
import { FitCards } from '@/components/runs/fit-cards';
import { GyroCard } from '@/components/runs/gyro-card';
import { RefitForm } from '@/components/runs/refit-form';
import { unitHref } from '@/components/runs/runs-table';
import { RunFacts } from '@/components/runs/summary';
import { BlockDump, CoefficientsTable, CurveTable, MeasurementsTable, StepsTable } from '@/components/runs/tables';
import { OutcomeBadge, SimulatedBadge, SinceBadges } from '@/components/ui/badges';
import { Card, Recorded, Table } from '@/components/ui/layout';
import { page } from '@/components/ui/page';
import { Alert } from '@/components/ui/problem';
import { titled } from '@/components/ui/visitor';
import { sensorScale } from '@/hardware/sensors/catalogue';
import { may } from '@/lib/access/roles';
import { MODEL_NAMES, type ModelName } from '@/lib/calibration/models';
import { isPlumblineError, parseOrRefuse } from '@/lib/errors';
import { phrase, rough, sentences, type Phrase } from '@/lib/language/phrase';
import { phraseOf } from '@/lib/language/spoken';
import { refit, type Refit } from '@/lib/quality/refit';
import type { FullRun } from '@/lib/records/run';
import { findRun } from '@/lib/records/runs/find';
import { overtakenBy } from '@/lib/records/runs/standing';
import { CURVE_FORMULAS, describeMeasurement, leftOutTitle, offsetRegistersText } from '@/lib/records/titles';
import { trimRows } from '@/lib/records/trim-rows';

export const generateMetadata = titled('runs.run');

function tryRefit(run: FullRun, model: ModelName | undefined): { trial?: Refit; note?: Phrase } {
  if (!model) return {};
  try {
    const note = phrase('runs.trialFromStored', { model });
    return { trial: refit(run, model), note };
  } catch (error) {
    if (isPlumblineError(error, 'undetermined'))
      return { note: sentences(phraseOf(error), phrase('runs.recordedFitShown')) };
    throw error;
  }
}

export default page('read', async ({ voice, database, caller, params, query }) => {
  const { say } = voice;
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
  const missed = measurements.find(({ name }) => run.outcome === 'fail' && name === run.cause);
  const { fit, residuals } = trial ?? run;
  return (
    <>
      <h1>
        <Link href={unitHref(run)}>{run.serial}</Link> <OutcomeBadge run={run} /> <SinceBadges run={run} />{' '}
        {run.golden && <span className="badge">{say('screen.goldenCheck')}</span>}{' '}
        <SimulatedBadge simulated={run.simulated} />
      </h1>
      <Alert>
        {overtakenBy(run)
          .map((key) => say(key))
          .join(' ')}
      </Alert>
      <Alert>{missed ? say(describeMeasurement(missed)) : run.message && <Recorded text={run.message} />}</Alert>
      <RunFacts run={run}>
        {may(caller, 'export') && <ExportLinks query={{ run: runId }} formats={formatsFor([run])} />}
        {fit && fit.calibration.model !== 'planar6' && <RefitForm runId={runId} model={fit.calibration.model} />}
      </RunFacts>
      {note && (
        <Alert>
          {say(note)} <a href={`/runs/${runId}`}>{say('runs.backRecord')}</a>
        </Alert>
      )}
      {fit && recipe.kind === 'accelerometer' && <FitCards run={run} recipe={recipe} fit={fit} residuals={residuals} />}
      {compass && <CompassCard compass={compass} />}
      {run.gyro && run.fit && <GyroCard gyro={run.gyro} fit={run.fit} />}
      {curve && recipe.kind === 'tilt' && (
        <Card
          title={say('runs.curve')}
          about={say('runs.knownCheckPoses', {
            worstDeg: rough(curve.worstDeg),
            checksDeg: recipe.checksDeg.join(', '),
            errorLeavesOut: leftOutTitle(run.errorLeavesOut, voice),
          })}
        >
          <CurveCharts curve={curve} captures={captures} residuals={residuals} limitDeg={recipe.limits.checkAngleDeg} />
        </Card>
      )}
      {trim && recipe.kind === 'angle' && (
        <Card title={say('runs.outputsOverTurn')} about={say('runs.angleErrorFollows')}>
          <TrimCharts trim={trim} limitDeg={recipe.limits.angleErrorDeg} />
        </Card>
      )}
      <div className={fit?.calibration.thermal ? undefined : 'columns'}>
        <Card
          title={say('runs.measurements')}
          about={measurements.length === 0 ? say('runs.nothingMeasured') : trim?.fromMtp && say('runs.fromLastTrial')}
        >
          {measurements.length > 0 && <MeasurementsTable measurements={measurements} />}
        </Card>
        <Card
          title={recipe.kind === 'angle' ? say('runs.trim') : say('runs.coefficients')}
          about={fit ? say('runs.gWU') : curve ? say(CURVE_FORMULAS[curve.kind]) : !trim && say('runs.runDidNot')}
        >
          {fit && <CoefficientsTable fit={fit} />}
          {curve && <CurveTable curve={curve} />}
          {offsetRegisters.length > 0 && (
            <p className="muted">
              {say('runs.placeCoefficientsOffsets')} {offsetRegistersText(offsetRegisters, say)}
            </p>
          )}
          {trim && (
            <Table
              label={say('runs.trim')}
              headings={[
                say('runs.of'),
                `#${say('runs.before')}`,
                trim.fromMtp ? `#${say('runs.afterFromMtp')}` : `#${say('runs.after')}`,
              ]}
              rows={trimRows(trim, voice)}
            />
          )}
          {block && <BlockDump hex={block} />}
          {mtpWrites.length > 0 && <p className="muted">{say('runs.runWroteMtp', { n: new Set(mtpWrites).size })}</p>}
        </Card>
      </div>
      {captures.length > 0 && recipe.kind !== 'angle' && (
        <Card title={say('runs.rawSamples')}>
          <SamplesChart captures={captures} scale={sensorScale(recipe.sensor)} />
        </Card>
      )}
      <Card title={say('runs.steps')}>
        <StepsTable steps={run.steps} poses={captures.map(({ label }) => label)} />
      </Card>
    </>
  );
});
