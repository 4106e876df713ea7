import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { z } from 'zod';
import { counted } from '@/lib/core/voice';
import { restoreBackup } from '@/lib/records/backup/restore';
import { MIGRATIONS } from '@/lib/records/postgres/migrate';
import { chunksOf, untilStopped } from '../files';
import { parseOptions } from '../options';
import { withServerToRestore } from '../records';

const optionsSchema = z.object({ data: z.string().optional() });

export async function restore(file: string, given: unknown): Promise<void> {
  const { data } = parseOptions(optionsSchema, given);
  await withServerToRestore(data, async ({ url }, stop) => {
    const packed = Readable.from(untilStopped(chunksOf(file, Infinity), stop));
    const runs = await restoreBackup(
      url,
      MIGRATIONS,
      pipeline(packed, createGunzip(), () => undefined),
    );
    console.log(`Restored ${counted(runs, 'run')}.`);
  });
}
