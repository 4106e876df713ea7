import { inReadingUnits } from '../../calibration/calibration';
import { rms } from '../../calibration/maths/statistics';
import { invert, length, RAD_PER_DEG, scale, transform } from '../../calibration/maths/vector';
import { counted, figure } from '../../core/voice';
import type { FitReport } from '../report';
import type { RecordedGyro } from './gyro-report';
import type { Field } from './magnetometer';

// A magnetometer's and a gyroscope's results in their own units, for the command and the page alike.

type Fact = [name: string, text: string];

export function fieldFacts({ residual, uncertainty, withheld }: FitReport, field: Field): Fact[] {
  const { strength, hardIron, softIronPercent } = field;
  const unit = field.unit ?? 'units';
  const size = (thousandths: number): string =>
    `${figure((strength * thousandths) / 1000)} ${unit} (${figure(thousandths / 10)} % of the field)`;
  return [
    ['Field', `${figure(strength)} ${unit}`],
    ['Hard iron', `${hardIron.map(figure).join(', ')} ${unit}`],
    ['Soft iron', `${figure(softIronPercent)} % from a sphere`],
    ['After', `${size(residual.rmsMg)} RMS`],
    ['Predicted worst', withheld ? `withheld: ${withheld}` : `${size(uncertainty.worstRadialMg)} in strength (95 %)`],
  ];
}

export function gyroFacts({ fitted, calibration, uncertainty, turns, clock }: RecordedGyro): Fact[] {
  const used = turns.filter(({ leftOut, missDeg }) => !leftOut && missDeg !== null);
  const unseen = used.flatMap(({ unseenDeg }) => unseenDeg ?? []);
  const { matrix, offset } = inReadingUnits(calibration);
  const response = invert(matrix);
  const what = { matrix: 'bias, scale and misalignment', scale: 'bias and one scale', bias: 'bias alone' }[fitted];
  const facts: (Fact | false | null)[] = [
    ['Gyroscope', used.length > 0 ? `${what}, from ${counted(used.length, 'turn')}` : what],
    [
      'Bias',
      `${transform(response, scale(offset, -1))
        .map((bias) => bias.toPrecision(4))
        .join(', ')} in the file's units`,
    ],
    fitted !== 'bias' && ['1 °/s reads', response.map((row) => (length(row) * RAD_PER_DEG).toPrecision(5)).join(', ')],
    fitted !== 'bias' &&
      clock && [
        'Clock',
        `${clock.source === 'file' ? "the file's times" : 'as given'}, ${Number(clock.rateHz.toPrecision(5))} Hz`,
      ],
    used.length > 0 && ['Turns miss by', `${figure(rms(used.map(({ missDeg }) => missDeg ?? 0)))}° RMS`],
    unseen.length > 0 && ['Unseen turns', `${figure(rms(unseen))}° RMS, each predicted from the others`],
    uncertainty.worstPercent !== null && [
      'Predicted worst',
      `${figure(uncertainty.worstPercent)} % in any term (95 %)`,
    ],
  ];
  return facts.filter((fact) => Array.isArray(fact));
}
