import { decodeBlock, findBlock } from '@/lib/calibration/block';
import { applyOptionsSchema, applyToTable } from '@/lib/recordings/apply';
import { parseCalibrationFile, type CalibrationFile } from '@/lib/recordings/calibration-file';
import { openRecording, parseJson, readSmallFile, warn, writeOut } from '../files';
import { parseOptions } from '../options';

/** A second block is taken for a gyroscope's only when its columns are named. */
function blocksIn(bytes: Uint8Array): CalibrationFile {
  const first = decodeBlock(bytes);
  return { calibration: first.calibration, gyro: findBlock(bytes.subarray(first.bytes.length)) };
}

export async function apply(calibrationFile: string, file: string, given: unknown): Promise<void> {
  const options = parseOptions(applyOptionsSchema, given);
  const bytes = await readSmallFile(calibrationFile);
  const what = `The calibration file ${calibrationFile}`;
  const isBlock = bytes.toString('latin1', 0, 2) === 'PL';
  const calibration = isBlock ? blocksIn(bytes) : parseCalibrationFile(parseJson(bytes, what), what);
  const table = await openRecording(file);
  await writeOut(applyToTable(calibration, table, options));
  warn(table.warnings);
}
