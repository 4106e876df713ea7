import { z } from 'zod';
import { uncalibrated } from '../calibration/calibration';
import { isPlumblineError } from '../core/errors';
import { reportOn } from '../recordings/fit';
import { fitOptionsSchema } from '../recordings/options';
import { posesIn, scalingFor } from '../recordings/prepare';
import { findRoles } from '../recordings/reading/columns';
import { readRecording } from '../recordings/reading/read';
import type { Table } from '../recordings/reading/table';
import { batchSchema, sourceSchema } from './source';

const MOST_ROWS = 60_000;

export const playbackOptionsSchema = fitOptionsSchema
  .pick({ columns: true, perG: true })
  .extend({ rateHz: z.coerce.number().min(1).max(10_000).default(100) });

export const playbackSchema = z.object({ source: sourceSchema, batch: batchSchema, warnings: z.array(z.string()) });
export type Playback = z.infer<typeof playbackSchema>;

/** A recording's samples, with the calibration that its own still poses give, if they give one. */
export async function openPlayback(table: Table, options: z.infer<typeof playbackOptionsSchema>): Promise<Playback> {
  const recording = await readRecording(table, { ...options, thermal: findRoles(table, options).temperature });
  const { warnings } = table;
  const scaling = scalingFor({ ...recording, truth: null }, options, warnings);
  const rows = Array.from({ length: Math.min(recording.rows, MOST_ROWS) }, (_, row) => row);
  if (recording.rows > MOST_ROWS) warnings.push(`Only the first ${MOST_ROWS} of ${recording.rows} rows are played.`);
  const samples = rows.map(recording.reading);
  const whole = samples.every((sample) => sample.every(Number.isInteger));
  const source: Playback['source'] = {
    unit: whole ? 'counts' : "the file's units",
    channels: 3,
    rateHz: options.rateHz,
    compass: null,
    stepG: whole && scaling.perG > 1 ? 1 / scaling.perG : 0,
    nominal: uncalibrated(scaling),
    calibrated: null,
    origin: '',
  };
  try {
    const { calibration, model, poses } = reportOn(posesIn(recording, { ...options, sensor: 'accelerometer' }, []));
    source.calibrated = calibration;
    source.origin = `Fitted to the recording's own ${poses} poses: ${model}.`;
  } catch (error) {
    if (!isPlumblineError(error)) throw error;
    source.origin = 'The recording does not determine a calibration. Load one from a file.';
  }
  const temperaturesC = recording.temperatureC ? rows.map(recording.temperatureC) : undefined;
  return { source, batch: { samples, temperaturesC }, warnings };
}
