import { scaleReading } from '../calibration/calibration';
import type { Survey } from '../calibration/fixtures/fixture';
import { surveyFixture, type SurveyOptions } from '../calibration/fixtures/survey';
import { PlumblineError } from '../errors';
import { findCaptures } from './captures';
import { badLine, quote } from './limits';
import { readRecording } from './recording';
import { estimateScaling } from './scale';
import type { Table } from './table';

/** Surveys a fixture from a file of labelled means. */
export async function surveyRecording(table: Table, options: SurveyOptions & { columns?: string[] }): Promise<Survey> {
  const recording = await readRecording(table, options);
  if (recording.labelled.length === 0)
    throw new PlumblineError('bad-input', 'A survey file needs the columns pose, x, y and z.');
  const { captures } = findCaptures(recording, 1, 'poses', table.warnings);
  const scaling = estimateScaling(
    captures.map(({ mean }) => mean),
    null,
  );
  const readings = captures.map(({ label, line, mean }) => {
    // A spreadsheet may have saved pose 3 as 3.0 or 03.
    const name = label
      .toLowerCase()
      .replace(/^0*(\d+)([.,]0+)?$/, '$1')
      .replace(/\s/g, '');
    if (!/^(free|flat|side|(check)?\d{1,2})$/.test(name)) {
      throw badLine(line, `the pose is ${quote(label)}, but must be free, flat, side or a number`);
    }
    return { label: name, u: scaleReading(scaling, mean) };
  });
  return surveyFixture(readings, options);
}
