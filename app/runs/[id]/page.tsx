import type { ReactNode } from 'react';
import { z } from 'zod';
import { CurveCharts } from '@/components/charts/curve';
import { SamplesChart } from '@/components/charts/samples';
import { TrimCharts } from '@/components/charts/trim';
import { CompassCard } from '@/components/runs/compass-card';
import { ExportLinks, formatsFor } from '@/components/runs/export-links';
import { FitCard } from '@/components/runs/fit-cards';
import { GyroCard } from '@/components/runs/gyro-card';
import { RunHeadline } from '@/components/runs/headline';
import { CoefficientsCards, MeasurementsCard } from '@/components/runs/result-cards';
import { Said } from '@/components/runs/said';
import { RunFacts } from '@/components/runs/summary';
import { StepsTable } from '@/components/runs/tables';
import { Card } from '@/components/ui/layout';
import { Link } from '@/components/ui/link';
import { unitHref } from '@/components/ui/links';
import { page } from '@/components/ui/page';
import { Alert } from '@/components/ui/problem';
import { SimulatedBadge } from '@/components/ui/simulated';
import { Tabs } from '@/components/ui/tabs';
import { titled } from '@/components/ui/visitor';
import { sensorScale } from '@/hardware/sensors/catalogue';
import { MODEL_NAMES, type ModelName } from '@/lib/calibration/models';
import { isPlumblineError, parseOrRefuse } from '@/lib/core/errors';
import { phrase, rough, sentences, type Phrase } from '@/lib/core/phrase';
import { phraseOf } from '@/lib/core/spoken';
import { refit, type Refit } from '@/lib/quality/refit';
import { usedWithdrawnSurvey } from '@/lib/records/fixtures/find';
import type { FullRun } from '@/lib/records/run';
import { findRun } from '@/lib/records/runs/find';
import { whyOf } from '@/lib/records/runs/why';
import { leftOutTitle } from '@/lib/records/titles';
import { may } from '@/lib/roles/roles';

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
  const { runId, captures, compass, gyro, curve, trim, recipeDefinition: recipe } = run;
  const { trial, note } = tryRefit(run, parseOrRefuse(z.enum(MODEL_NAMES).optional(), query.model, 'The model'));
  const surveyWithdrawn = await usedWithdrawnSurvey(database, run);
  const { ended, since } = whyOf(run);
  const { fit, residuals } = trial ?? run;
  const fitCard = (view: 'residuals' | 'surfaces' | 'drift'): ReactNode =>
    fit &&
    recipe.kind === 'accelerometer' && (
      <FitCard view={view} run={run} recipe={recipe} fit={fit} residuals={residuals} />
    );
  const curveCard = curve && recipe.kind === 'tilt' && (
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
  );
  const trimCard = trim && recipe.kind === 'angle' && (
    <Card title={say('runs.outputsOverTurn')} about={say('runs.angleErrorFollows')}>
      <TrimCharts trim={trim} limitDeg={recipe.limits.angleErrorDeg} />
    </Card>
  );
  const samplesCard = captures.length > 0 && recipe.kind !== 'angle' && (
    <Card title={say('runs.rawSamples')}>
      <SamplesChart captures={captures} scale={sensorScale(recipe.sensor)} />
    </Card>
  );
  const stepsCard = (
    <Card title={say('runs.steps')}>
      <StepsTable steps={run.steps} />
    </Card>
  );
  return (
    <>
      <h1>
        <Link href={unitHref(run)}>{run.serial}</Link> <SimulatedBadge simulated={run.simulated} />
      </h1>
      <Alert>{since && say(since)}</Alert>
      <Alert>{surveyWithdrawn && say('runs.surveyWithdrawn')}</Alert>
      <Alert>{run.message && <Said phrase={ended} english={run.message} />}</Alert>
      {note && (
        <Alert>
          {say(note)} <a href={`/runs/${runId}`}>{say('runs.backRecord')}</a>
        </Alert>
      )}
      <RunHeadline run={run} fit={fit} />
      <RunFacts run={run}>
        {may(caller, 'export') && <ExportLinks query={{ run: runId }} formats={formatsFor([run])} />}
      </RunFacts>
      <Tabs
        label={say('runs.run')}
        tabs={[
          [say('runs.residuals'), fitCard('residuals')],
          [say('runs.curve'), curveCard],
          [say('runs.outputs'), trimCard],
          [
            say('runs.errorSurfaces'),
            !['planar6', 'offset3'].includes(fit?.calibration.model ?? '') && fitCard('surfaces'),
          ],
          [say('runs.drift'), fit?.calibration.thermal && fitCard('drift')],
          [say('runs.compass'), compass && <CompassCard compass={compass} />],
          [say('runs.gyroscope'), gyro && run.fit && <GyroCard gyro={gyro} fit={run.fit} />],
          [say('runs.measurements'), <MeasurementsCard key="measurements" run={run} />],
          [
            say(recipe.kind === 'angle' ? 'runs.trim' : 'runs.coefficients'),
            <CoefficientsCards key="coefficients" run={run} fit={fit} />,
          ],
          [say('runs.rawSamples'), samplesCard],
          [say('runs.steps'), stepsCard],
        ]}
      />
    </>
  );
});
