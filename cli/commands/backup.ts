import { pipeline, Readable } from 'node:stream';
import { createGzip } from 'node:zlib';
import { z } from 'zod';
import { writeBackup } from '@/lib/records/backup/write';
import { untilStopped, writeOut } from '../files';
import { parseOptions, pathOption } from '../options';
import { requireRecords, withServer } from '../records';

/** It holds password hashes and webhook secrets. */
const OWNER_ONLY = 0o600;

const optionsSchema = z.object({ out: pathOption, data: z.string().optional() });

export async function backup(given: unknown): Promise<void> {
  const { out, data } = parseOptions(optionsSchema, given);
  requireRecords(data);
  await withServer(data, async ({ url }, stop) => {
    const plain = Readable.from(untilStopped(writeBackup(url), stop));
    await writeOut(
      pipeline(plain, createGzip({ level: 3 }), () => undefined),
      out,
      OWNER_ONLY,
    );
    console.log(`The backup is in ${out}.`);
  });
}
