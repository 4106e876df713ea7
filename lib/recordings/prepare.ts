import type { Scaling } from '../calibration/calibration';
import { length } from '../calibration/maths/vector';
import { PlumblineError } from '../core/errors';
import { counted, figure } from '../core/voice';
import type { RecordingOptions, SensorKind } from './options';
import { ellipsoidOf, looksLikeField, turningRows } from './other-sensors/magnetometer';
import { withTrueAngles } from './poses/angles';
import { whileAwake } from './poses/asleep';
import { captureOf, findCaptures, type RecordedCapture, type RowKind } from './poses/captures';
import { sensorFault, unclipped } from './poses/faults';
import { withTruths } from './poses/known-poses';
import { estimateScaling, refuseWrapped } from './poses/scale';
import { columnTitles } from './reading/columns';
import type { Tables } from './reading/files';
import { readRecording, type ReadingOptions } from './reading/read';
import { spreadRows, type Recording } from './recording';
import { isOnePose } from './sweep';

/** A recording's still poses, ready for any model. */
export interface Prepared {
  recording: Recording;
  options: RecordingOptions;
  sensor: SensorKind;
  scaling: Scaling;
  rows: RowKind;
  captures: RecordedCapture[];
  /** It is one pose over a range of temperatures. */
  sweep: boolean;
  notes: string[];
  warnings: string[];
}

const SPREAD_ROWS = 2000;

export function scalingFor(recording: Recording, options: RecordingOptions, warnings: string[]): Scaling {
  const spread = spreadRows(recording, SPREAD_ROWS);
  const estimate = estimateScaling(spread.map(recording.reading), recording.truth && spread.map(recording.truth));
  const stated = options.perG ?? recording.roles.perG;
  const agrees = stated !== null && Math.abs(Math.log(stated / estimate.perG)) < Math.log(1.5);
  if (stated !== null && !agrees)
    warnings.push(`1 g was given as ${stated}, but the readings suggest about ${figure(estimate.perG)}.`);
  return { ...estimate, perG: options.perG ?? (agrees ? stated : estimate.perG) };
}

export async function prepareRecording(tables: Tables, options: RecordingOptions & ReadingOptions): Promise<Prepared> {
  const recording = await readRecording(tables, options);
  const prepared = posesIn(recording, options, recording.warnings);
  if (Array.isArray(tables) && tables.length > 1)
    prepared.notes.unshift(`${tables.length} files are taken as one recording.`);
  return prepared;
}

type Found = Pick<Prepared, 'scaling' | 'rows' | 'captures' | 'sweep'>;

function fieldRows(recording: Recording, options: RecordingOptions, notes: string[]): Found {
  refuseWrapped(spreadRows(recording, SPREAD_ROWS).map(recording.reading));
  const scaling = ellipsoidOf(recording)?.scaling;
  if (!scaling)
    throw new PlumblineError(
      'undetermined',
      sensorFault(recording) ??
        "The magnetometer's readings lie in one plane, or on no ellipsoid. Turn it about every axis.",
    );
  if (options.rows) return { scaling, sweep: false, ...findCaptures(recording, scaling.perG, options.rows, []) };
  const captures = turningRows(recording).map((row) => captureOf(recording, [{ from: row, to: row + 1 }]));
  const which =
    captures.length === recording.rows ? 'all its rows are' : `${captures.length} rows, from every direction, are`;
  notes.push(`A magnetometer need not be still, so ${which} used.`);
  return { scaling, sweep: false, rows: 'poses', captures };
}

function stillPoses(recording: Recording, options: RecordingOptions, notes: string[], warnings: string[]): Found {
  const scaling = scalingFor(recording, options, warnings);
  if (!options.perG) notes.push(`1 g reads about ${figure(scaling.perG)}.`);
  if (length(scaling.zero) > 0) notes.push(`0 g reads about ${scaling.zero.map(figure).join(', ')}.`);
  if (options.thermal && (options.model ?? 'offset3') === 'offset3' && isOnePose(recording, scaling)) {
    notes.push(
      `The ${recording.rows} rows are one pose over a range of temperatures, so the offset's drift is fitted.`,
    );
    const whole = { ...captureOf(recording, [{ from: 0, to: recording.rows }]), truth: recording.truth?.(0) ?? null };
    return { scaling, sweep: true, rows: 'samples', captures: [whole] };
  }
  const { rows, captures } = findCaptures(recording, scaling.perG, options.rows, warnings);
  notes.push(
    rows === 'poses'
      ? 'Each row is taken as the mean of one pose.'
      : `The ${recording.rows} rows are taken as a stream of samples, with ${counted(captures.length, 'still pose')}.`,
  );
  return { scaling, sweep: false, rows, captures: unclipped(recording, captures, scaling, warnings) };
}

function sensorIn(recording: Recording, options: RecordingOptions, warnings: string[]): SensorKind {
  const forGravity = options.poses ?? options.fixture ?? options.perG ?? options.thermal ?? options.truthColumns;
  const known = options.sensor ?? (forGravity ? 'accelerometer' : recording.roles.sensor);
  if (known || !looksLikeField(recording)) return known ?? 'accelerometer';
  warnings.push(
    "The readings are taken as a magnetometer's, by their offset and gains. If they are not, give --sensor accelerometer.",
  );
  return 'magnetometer';
}

export function posesIn(read: Recording, options: RecordingOptions, warnings: string[]): Prepared {
  const notes: string[] = [];
  const { layout, roles } = read;
  if (!options.columns && layout.columns.length > 3)
    notes.push(`${columnTitles(layout, roles.xyz)} are taken as x, y and z.`);
  if (layout.header.length === 0 && !options.columns && roles.time !== undefined)
    notes.push(`Column ${roles.time + 1} only rises, so it is taken as the time.`);
  const awake = whileAwake(read, warnings);
  const isField = (options.sensor ?? roles.sensor) === 'magnetometer';
  const recording = isField ? { ...awake, truth: null } : withTrueAngles(awake, options.angles, notes, warnings);
  const sensor = sensorIn(recording, options, warnings);
  const found =
    sensor === 'magnetometer' ? fieldRows(recording, options, notes) : stillPoses(recording, options, notes, warnings);
  const captures = withTruths(found.captures, found.scaling, options, warnings);
  return { ...found, recording, options, sensor, captures, notes, warnings };
}
