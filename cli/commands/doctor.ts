import { z } from 'zod';
import { messageOf } from '@/lib/core/errors';
import { counted } from '@/lib/core/voice';
import { VERSION } from '@/lib/installation';
import { isFolderMarked, isRestoreUnfinished, UNFINISHED_RESTORE } from '@/lib/records/backup/unfinished';
import type { Check } from '@/lib/setup/check';
import { checkDatabase, checkFolder } from '@/lib/setup/check-records';
import { checkPorts, checkRig } from '@/lib/setup/check-rig';
import { showChecks } from '../checks';
import { parseOptions, pathOption } from '../options';
import { readRig } from '../products';
import { dataFolder, hasRecords, withServer } from '../records';

const optionsSchema = z.object({ rig: pathOption.optional(), data: z.string().optional() });

async function* rigChecks(file: string | undefined): AsyncGenerator<Check> {
  const what = 'Rig';
  if (!file)
    return yield { what, state: 'ok', found: 'simulated. Give --rig to check an adapter, its latency and its bus' };
  try {
    const { rig, plugins } = await readRig(file);
    yield { what, state: 'ok', found: `${rig.station}, with ${counted(rig.sockets.length, 'socket')}` };
    yield* checkRig(rig, plugins);
  } catch (error) {
    yield {
      what,
      state: 'FAIL',
      found: messageOf(error),
      cure: 'Mend it by docs/hardware.md, or write one on Set-up.',
    };
  }
}

async function recordChecks(data: string | undefined): Promise<Check[]> {
  const what = 'Database';
  const folder = process.env.DATABASE_URL ? null : dataFolder(data);
  const unfinished: Check[] = [{ what, state: 'FAIL', ...UNFINISHED_RESTORE }];
  if (!hasRecords(data) && isFolderMarked(dataFolder(data))) return unfinished;
  if (!hasRecords(data))
    return [{ what, state: 'ok', found: 'none yet. The first start makes it, and applies the migrations' }];
  let checks: Check[] = [];
  try {
    await withServer(data, async ({ url }) => {
      checks = (await isRestoreUnfinished(url, folder)) ? unfinished : await checkDatabase(url);
    });
    return checks;
  } catch (error) {
    const cure = process.env.DATABASE_URL
      ? 'Check DATABASE_URL, and that the server runs and lets this machine in.'
      : 'See postgres/server.log in the data folder.';
    return [{ what, state: 'FAIL', found: messageOf(error), cure }];
  }
}

async function* allChecks({ rig, data }: z.infer<typeof optionsSchema>): AsyncGenerator<Check> {
  yield { what: 'Plumbline', state: 'ok', found: `${VERSION}, on Node ${process.versions.node}` };
  yield await checkPorts();
  yield* rigChecks(rig);
  yield checkFolder(dataFolder(data));
  yield* await recordChecks(data);
}

export const doctor = (given: unknown): Promise<void> => showChecks(allChecks(parseOptions(optionsSchema, given)));
