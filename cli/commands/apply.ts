import { z } from 'zod';
import { decodeBlock } from '@/lib/calibration/block';
import { applyToTable } from '@/lib/recordings/apply';
import { parseCalibrationFile } from '@/lib/recordings/calibration-file';
import { threeColumnsSchema } from '@/lib/recordings/report';
import { openRecording, parseJson, readSmallFile, warn, writeOut } from '../files';
import { parseOptions } from '../options';

const optionsSchema = z.object({ columns: threeColumnsSchema.optional(), units: z.enum(['g', 'm/s2']) });

export async function apply(calibrationFile: string, file: string, given: unknown): Promise<void> {
  const options = parseOptions(optionsSchema, given);
  const bytes = await readSmallFile(calibrationFile);
  const what = `The calibration file ${calibrationFile}`;
  const isBlock = bytes.toString('latin1', 0, 2) === 'PL';
  const calibration = isBlock ? decodeBlock(bytes) : parseCalibrationFile(parseJson(bytes, what), what);
  const table = await openRecording(file);
  await writeOut(applyToTable(calibration, table, options));
  warn(table.warnings);
}
