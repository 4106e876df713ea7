import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import type { Fit } from '@/lib/calibration/fitting/fit';
import type { FullRun } from '@/lib/records/run';
import { CURVE_FORMULAS, offsetRegistersText } from '@/lib/records/titles';
import { trimRows } from '@/lib/records/trim-rows';
import { Card, Table } from '../ui/layout';
import { RefitForm } from './refit-form';
import { FitFacts } from './summary';
import { BlockDump, CoefficientsTable, CurveTable, MeasurementsTable } from './tables';

export function MeasurementsCard({ run: { measurements, trim } }: { run: FullRun }): ReactNode {
  const { say } = useVoice();
  return (
    <Card
      title={say('runs.measurements')}
      about={measurements.length === 0 ? say('runs.nothingMeasured') : trim?.fromMtp && say('runs.fromLastTrial')}
    >
      {measurements.length > 0 && <MeasurementsTable measurements={measurements} />}
    </Card>
  );
}

/** What went into the unit, and how the fit that gave it went. */
export function CoefficientsCards({ run, fit }: { run: FullRun; fit: Fit | null }): ReactNode {
  const voice = useVoice();
  const { say } = voice;
  const { curve, trim, block, offsetRegisters, mtpWrites } = run;
  return (
    <>
      <Card
        title={run.recipeDefinition.kind === 'angle' ? say('runs.trim') : say('runs.coefficients')}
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
              `#${say(trim.fromMtp ? 'runs.afterFromMtp' : 'runs.after')}`,
            ]}
            rows={trimRows(trim, voice)}
          />
        )}
        {block && <BlockDump hex={block} />}
        {mtpWrites.length > 0 && <p className="muted">{say('runs.runWroteMtp', { n: new Set(mtpWrites).size })}</p>}
      </Card>
      {fit && (
        <Card title={say('runs.howFitWent')} about={say('runs.howFitWentAbout')}>
          <FitFacts fit={fit} />
          {fit.calibration.model !== 'planar6' && <RefitForm runId={run.runId} model={fit.calibration.model} />}
        </Card>
      )}
    </>
  );
}
