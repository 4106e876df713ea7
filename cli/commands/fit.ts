import { z } from 'zod';
import { surveySchema } from '@/lib/calibration/fixtures/fixture';
import { fitRecording } from '@/lib/recordings/fit';
import { fitOptionsSchema } from '@/lib/recordings/options';
import { asJson, filesIn, openRecordings, readJsonFile, requireDistinct, warn, writeOut } from '../files';
import { summary } from '../fit-summary';
import { parseOptions, pathOption } from '../options';

const optionsSchema = fitOptionsSchema.extend({
  fixture: pathOption.optional(),
  out: pathOption.optional(),
  json: z.boolean().optional(),
});

export async function fit(named: string[], given: unknown): Promise<void> {
  const { out, json, fixture: fixtureFile, ...options } = parseOptions(optionsSchema, given);
  const files = filesIn(named);
  for (const input of [...files, fixtureFile]) if (input) requireDistinct(input, out);
  const fixture = fixtureFile ? await readJsonFile(fixtureFile, surveySchema, 'fixture') : undefined;
  const report = await fitRecording(await openRecordings(files), { ...options, fixture });
  for (const note of report.notes) console.error(note);
  warn(report.warnings);
  if (out) await writeOut(asJson(report), out);
  await writeOut(json ? asJson(report) : [summary(report)]);
}
