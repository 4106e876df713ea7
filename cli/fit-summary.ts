import { counted, figure } from '@/lib/core/voice';
import { fieldFacts, gyroFacts } from '@/lib/recordings/other-sensors/facts';
import type { FitReport, Sweep } from '@/lib/recordings/report';
import { errorSizeText } from '@/lib/records/titles';

const perAxis = (values: number[]): string => `${values.map(figure).join(', ')} mg`;

function sweepRows({ beforeRmsMg, afterRmsMg, hysteresis }: Sweep): string[][] {
  return [
    ['Drift before', `${perAxis(beforeRmsMg)} RMS on x, y, z`],
    ['Drift after', `${perAxis(afterRmsMg)} RMS`],
    [
      'Hysteresis',
      hysteresis
        ? `${perAxis(hysteresis.mg)} at ${figure(hysteresis.atC)} °C, cooling less heating`
        : 'not measured: the sweep goes one way',
    ],
  ];
}

function errorRows({
  before,
  residual,
  redundancy,
  leaveOneOut,
  uncertainty,
  sumOfSquaredResiduals,
  withheld,
}: FitReport): string[][] {
  const sums = redundancy > 0 && sumOfSquaredResiduals;
  return [
    ['Before', errorSizeText(before)],
    ['After', redundancy === 0 ? 'no redundancy' : errorSizeText(residual)],
    ...(leaveOneOut
      ? [
          [
            'Leave one out',
            errorSizeText(leaveOneOut) +
              (leaveOneOut.vectorRmsMg === null ? '' : `; ${figure(leaveOneOut.vectorRmsMg)} mg RMS with direction`),
          ],
        ]
      : []),
    ...(sums ? [['Sums of squares', `${sums.join(', ')} g² on x, y, z`]] : []),
    [
      'Predicted worst',
      withheld
        ? `withheld: ${withheld}`
        : `${figure(uncertainty.worstRadialMg)} mg in length, ${figure(uncertainty.worstVectorMg)} mg as a vector (95 %)`,
    ],
  ];
}

const line = (values: number[]): string => values.map((value) => String(value).padStart(24)).join(' ');

const formRows = (form: string, { matrix, offset }: Pick<FitReport, 'matrix' | 'offset'>): string[][] => [
  ['Form', form],
  ...matrix.map((row, i) => [i === 0 ? 'Matrix' : '', line(row)]),
  ['Offset', line(offset)],
];

export function summary(report: FitReport): string {
  const { model, poses, sweep, weighted, field, gyro } = report;
  const { thermal } = report.calibration;
  const form = `= matrix · reading + offset${thermal ? ', at 25 °C' : ''}`;
  const rows = [
    ['Model', `${model}${weighted ? ', weighted' : ''}, from ${counted(poses, field ? 'row' : 'pose')}`],
    ...(thermal ? [['Thermal', `${thermal.kind}, ${figure(thermal.minC)} to ${figure(thermal.maxC)} °C`]] : []),
    ...(field ? fieldFacts(report, field) : sweep ? sweepRows(sweep) : errorRows(report)),
    ...formRows(`${field ? 'field / strength' : 'g'} ${form}`, report),
    ...(gyro ? [['', ''], ...gyroFacts(gyro), ...formRows(`rad/s ${form}`, gyro)] : []),
  ];
  return rows.map(([name, text]) => `${`${name.padEnd(16)} ${text}`.trimEnd()}\n`).join('');
}
