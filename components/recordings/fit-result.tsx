import type { ReactNode } from 'react';
import type { ErrorSize } from '@/lib/calibration/fitting/fit';
import { counted, figure } from '@/lib/core/voice';
import type { Comparison } from '@/lib/recordings/compare';
import { fieldFacts, gyroFacts } from '@/lib/recordings/other-sensors/facts';
import type { Sweep } from '@/lib/recordings/report';
import { MeasuredSurfaces } from '../charts/measured-surfaces';
import { ThermalCharts } from '../charts/thermal';
import { TurnsTable } from '../runs/gyro-card';
import { FitFacts } from '../runs/summary';
import { CoefficientsTable } from '../runs/tables';
import { jsonLink } from '../ui/json-link';
import { Card, Facts, Table } from '../ui/layout';
import { Alert } from '../ui/problem';
import { inPageWords } from './page-words';

function SweepFacts({ sweep: { beforeRmsMg, afterRmsMg, hysteresis } }: { sweep: Sweep }): ReactNode {
  const perAxis = (values: number[]): string => `${values.map(figure).join(', ')} mg`;
  return (
    <Facts
      facts={[
        ['Drift before', perAxis(beforeRmsMg), 'RMS on x, y, z'],
        ['Drift after', perAxis(afterRmsMg), 'RMS on x, y, z'],
        [
          'Hysteresis',
          hysteresis ? perAxis(hysteresis.mg) : 'Not measured',
          hysteresis && `cooling less heating, at ${figure(hysteresis.atC)} °C`,
        ],
      ]}
    />
  );
}

export function FitResult({ comparison }: { comparison: Comparison }): ReactNode {
  const { report, models } = comparison;
  const { field, gyro, sweep, withheld } = report;
  const unit = field ? '%' : 'mg';
  const size = (thousandths: number): string => figure(field ? thousandths / 10 : thousandths);
  const sizeText = ({ rmsMg, maxMg }: ErrorSize): string =>
    `${size(rmsMg)} ${unit} RMS, ${size(maxMg)} ${unit} at worst`;
  const rows = models.map((trial) => {
    const name = trial.model === report.model ? <strong key="name">{trial.model}</strong> : trial.model;
    if ('refusal' in trial)
      return [
        name,
        <span key="why" className="muted">
          {inPageWords(trial.refusal, {})}
        </span>,
        null,
        null,
      ];
    const { redundancy, residual, leaveOneOut, worstRadialMg, withheld } = trial;
    return [
      name,
      redundancy === 0 ? 'No redundancy' : sizeText(residual),
      leaveOneOut && size(leaveOneOut.rmsMg),
      withheld ? 'Withheld' : size(worstRadialMg),
    ];
  });
  return (
    <>
      <Card
        title={`${report.model}, from ${counted(report.poses, field ? 'row' : 'pose')}`}
        about={inPageWords(report.notes.join(' '))}
      >
        {report.warnings.map((warning) => (
          <Alert key={warning}>{inPageWords(warning)}</Alert>
        ))}
        {field ? (
          <Facts facts={fieldFacts(report, field)} />
        ) : sweep ? (
          <SweepFacts sweep={sweep} />
        ) : (
          <FitFacts fit={report} withheld={withheld} />
        )}
        <p>
          <a className="button" href={jsonLink(report)} download="calibration.json">
            Download the calibration
          </a>
        </p>
      </Card>
      {models.length > 0 && (
        <Card
          title="The models compared"
          about={`Uncalibrated: ${sizeText(report.before)}. More terms always lower the residual, so choose by the leave-one-out error.`}
        >
          <Table
            label="Models"
            headings={['Model', 'Length residual', `#Leave one out, ${unit} RMS`, `#Predicted worst, ${unit}`]}
            rows={rows}
          />
        </Card>
      )}
      {gyro && (
        <Card
          title="Gyroscope"
          about="In the axes of the calibrated accelerometer. An error in the sample rate is an error in scale."
        >
          <Facts facts={gyroFacts(gyro)} />
          {gyro.turns.length > 0 && <TurnsTable turns={gyro.turns} />}
        </Card>
      )}
      {models.length > 0 && !field && <MeasuredSurfaces comparison={comparison} />}
      {report.calibration.thermal && (
        <Card title="Coefficients over temperature">
          <ThermalCharts calibration={report.calibration} measuredC={[]} />
        </Card>
      )}
      <Card
        title="Coefficients"
        about={`${field ? 'field / strength' : 'g'} = W·u + V, where u = (reading − zero) / ${figure(report.calibration.scaling.perG)}.`}
      >
        <CoefficientsTable fit={report} />
      </Card>
    </>
  );
}
