import { scaleReading } from '../calibration/calibration';
import type { Survey } from '../calibration/fixtures/fixture';
import { learnFixture, type SeatedUnit } from '../calibration/fixtures/learn';
import { surveyFixture, type SurveyOptions, type SurveyReading } from '../calibration/fixtures/survey';
import { PlumblineError } from '../core/errors';
import { badLine, MAX_POSES, quote } from './limits';
import { findCaptures } from './poses/captures';
import { estimateScaling } from './poses/scale';
import { readRecording } from './reading/read';
import { watching, type Table } from './reading/table';

function unitsOf(readings: (SurveyReading & { line: number })[], serials: Map<number, string>): SeatedUnit[] {
  const units = new Map<string, SeatedUnit>();
  for (const { line, ...reading } of readings) {
    const serial = serials.get(line)?.trim() ?? '';
    if (!/^[^\p{C}]{1,64}$/u.test(serial))
      throw badLine(line, 'the serial must have 1 to 64 characters, all of them printable');
    const unit = units.get(serial) ?? { serial, readings: [] };
    // A pose that was redone counts once, as in a run.
    units.set(serial, { serial, readings: [...unit.readings.filter(({ label }) => label !== reading.label), reading] });
  }
  return [...units.values()];
}

/** Surveys a fixture from a file of labelled means: of one unit with poses by hand, or of ordinary units with their serials. */
export async function surveyRecording(table: Table, options: SurveyOptions & { columns?: string[] }): Promise<Survey> {
  const serialAt = table.columns.findIndex(({ name }) => /^(serial([ _]?(number|no\.?))?|s\/?n)$/i.test(name.trim()));
  const serials = new Map<number, string>();
  const watched = watching(
    table,
    ({ line, cells }) => serials.size <= 2 * MAX_POSES && serials.set(line, cells[serialAt]),
  );
  const recording = await readRecording(watched, { ...options, angles: 'ignore' });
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
    return { label: name, u: scaleReading(scaling, mean), line };
  });
  const isProbe = serialAt < 0 || readings.some(({ label }) => label === 'free');
  if (!isProbe) return learnFixture(unitsOf(readings, serials), options);
  if (new Set(readings.map(({ line }) => serials.get(line))).size > 1)
    throw new PlumblineError(
      'bad-input',
      'A file with free poses is of one unit, and this has several serials. Leave the free poses out.',
    );
  return surveyFixture(readings, options);
}
