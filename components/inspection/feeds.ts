import type { Playback } from '@/lib/inspection/recording';
import type { InspectionEvent } from '@/lib/inspection/source';
import { parseCalibrationFile } from '@/lib/recordings/calibration-file';
import { MAX_UPLOAD_BYTES, tooLarge } from '@/lib/recordings/limits';
import { callApi, readJsonFile, requestApi } from '../ui/api';

const PLAY_EVERY_MS = 50;

/** Gives events until it has no more, or is told to stop. */
export type Feed = (stop: AbortSignal) => AsyncGenerator<InspectionEvent>;

export const socketFeed = (socket: string, serial?: string): Feed =>
  async function* (stop) {
    const { body } = await requestApi('POST', `/sockets/${socket}/inspection`, { serial }, stop);
    const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
    for (let rest = ''; reader;) {
      const { done, value } = await reader.read();
      if (done) return;
      const lines = (rest + value).split('\n');
      rest = lines.pop() ?? '';
      for (const line of lines) yield JSON.parse(line) as InspectionEvent;
    }
  };

/** Plays a recording at its own rate. */
export const recordingFeed = (file: File, calibration: File | null, options: Record<string, string>): Feed =>
  async function* (stop) {
    if (file.size > MAX_UPLOAD_BYTES) throw tooLarge(file.name, MAX_UPLOAD_BYTES, 'Cut out the part that matters.');
    const loaded = calibration && {
      calibrated: parseCalibrationFile(await readJsonFile(calibration), calibration.name).calibration,
      origin: `From ${calibration.name}.`,
    };
    const query = new URLSearchParams(options).toString();
    const { source, batch, warnings } = await callApi<Playback>('POST', `/recordings/samples?${query}`, file);
    for (const message of warnings) yield { kind: 'problem', message };
    yield { kind: 'source', source: { ...source, ...loaded } };
    const startMs = performance.now();
    for (let from = 0; from < batch.samples.length && !stop.aborted;) {
      await new Promise((resolve) => setTimeout(resolve, PLAY_EVERY_MS));
      const to = Math.ceil(((performance.now() - startMs) * source.rateHz) / 1000);
      const samples = batch.samples.slice(from, to);
      const temperaturesC = batch.temperaturesC?.slice(from, to);
      yield { kind: 'samples', batch: { samples, temperaturesC } };
      from = to;
    }
  };
