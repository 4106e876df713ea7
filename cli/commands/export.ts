import { z } from 'zod';
import { FORMATS } from '@/lib/exports/formats';
import { FORMAT_NAMES } from '@/lib/exports/names';
import { decodeText } from '@/lib/recordings/reading/lines';
import { runFilterSchema } from '@/lib/records/filter';
import { checkSerials, withStoredSerials } from '@/lib/records/runs/find';
import { readSmallFile, untilStopped, warn, writeOut } from '../files';
import { parseOptions, pathOption } from '../options';
import { requireRecords, withRecords } from '../records';

const optionsSchema = z.object({
  format: z.enum(FORMAT_NAMES),
  serial: z.array(z.string()).optional(),
  serialsFrom: pathOption.optional(),
  data: z.string().optional(),
  out: pathOption.optional(),
  compact: z.boolean().optional(),
});

export async function exportRuns(given: object): Promise<void> {
  const { format, serial, serialsFrom, data, out, compact } = parseOptions(optionsSchema, given);
  // The file comes first, so that a refusal gives the file's own line.
  const listed = serialsFrom ? [decodeText(await readSmallFile(serialsFrom)), ...(serial ?? [])] : serial;
  const typed = parseOptions(runFilterSchema, {
    ...given,
    serial: listed,
  });
  requireRecords(data);
  await withRecords(data, async ({ reports }, stop) => {
    const filter = await withStoredSerials(reports, typed);
    const caveat = await FORMATS[format].caveat?.(reports, filter);
    warn([await checkSerials(reports, filter), caveat?.warning].flatMap((warning) => warning ?? []));
    await writeOut(untilStopped(FORMATS[format].write(reports, filter, { compact }), stop), out);
  });
}
