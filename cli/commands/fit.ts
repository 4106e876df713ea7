import { z } from 'zod';
import { surveySchema } from '@/lib/calibration/fixtures/fixture';
import { fitRecording } from '@/lib/recordings/fit';
import { fitOptionsSchema, type FitReport, type Sweep } from '@/lib/recordings/report';
import { counted, errorSizeText, figure } from '@/lib/records/titles';
import { asJson, openRecording, readJsonFile, requireDistinct, warn, writeOut } from '../files';
import { parseOptions, pathOption } from '../options';

const optionsSchema = fitOptionsSchema.extend({
  fixture: pathOption.optional(),
  out: pathOption.optional(),
  json: z.boolean().optional(),
});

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
      `${figure(uncertainty.worstRadialMg)} mg in length, ${figure(uncertainty.worstVectorMg)} mg as a vector (95 %)`,
    ],
  ];
}

function summary(report: FitReport): string {
  const {
    model,
    poses,
    matrix,
    offset,
    sweep,
    weighted,
    calibration: { thermal },
  } = report;
  const line = (values: number[]): string => values.map((value) => String(value).padStart(24)).join(' ');
  const rows = [
    ['Model', `${model}${weighted ? ', weighted' : ''}, from ${counted(poses, 'pose')}`],
    ...(thermal ? [['Thermal', `${thermal.kind}, ${figure(thermal.minC)} to ${figure(thermal.maxC)} °C`]] : []),
    ...(sweep ? sweepRows(sweep) : errorRows(report)),
    ['Form', `g = matrix · reading + offset${thermal ? ', at 25 °C' : ''}`],
    ...matrix.map((row, i) => [i === 0 ? 'Matrix' : '', line(row)]),
    ['Offset', line(offset)],
  ];
  return rows.map(([name, text]) => `${name.padEnd(16)} ${text}\n`).join('');
}

export async function fit(file: string, given: unknown): Promise<void> {
  const { out, json, fixture: fixtureFile, ...options } = parseOptions(optionsSchema, given);
  for (const input of [file, fixtureFile]) if (input) requireDistinct(input, out);
  const fixture = fixtureFile ? await readJsonFile(fixtureFile, surveySchema, 'fixture') : undefined;
  const report = await fitRecording(await openRecording(file), { ...options, fixture });
  for (const note of report.notes) console.error(note);
  warn(report.warnings);
  if (out) await writeOut(asJson(report), out);
  await writeOut(json ? asJson(report) : [summary(report)]);
}
