import { z } from 'zod';
import { rigSchema } from '@/hardware/rig';
import { messageOf, PlumblineError } from '@/lib/errors';
import { VERSION } from '@/lib/installation';
import { counted } from '@/lib/records/titles';
import type { Check } from '@/lib/setup/check';
import { checkDatabase, checkFolder } from '@/lib/setup/check-records';
import { checkPorts, checkRig } from '@/lib/setup/check-rig';
import { readJsonFile } from '../files';
import { parseOptions, pathOption } from '../options';
import { dataFolder, hasRecords, withServer } from '../records';

const optionsSchema = z.object({ rig: pathOption.optional(), data: z.string().optional() });

async function* rigChecks(file: string | undefined): AsyncGenerator<Check> {
  const what = 'Rig';
  if (!file)
    return yield { what, state: 'ok', found: 'simulated. Give --rig to check an adapter, its latency and its bus' };
  try {
    const rig = await readJsonFile(file, rigSchema, 'rig');
    yield { what, state: 'ok', found: `${rig.station}, with ${counted(rig.sockets.length, 'socket')}` };
    yield* checkRig(rig);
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
  if (!hasRecords(data))
    return [{ what, state: 'ok', found: 'none yet. The first start makes it, and applies the migrations' }];
  let checks: Check[] = [];
  try {
    await withServer(data, async ({ url }) => void (checks = await checkDatabase(url)));
    return checks;
  } catch (error) {
    const cure = process.env.DATABASE_URL
      ? 'Check DATABASE_URL, and that the server runs and lets this machine in.'
      : 'See postgres/server.log in the data folder.';
    return [{ what, state: 'FAIL', found: messageOf(error), cure }];
  }
}

export async function doctor(given: unknown): Promise<void> {
  const { rig, data } = parseOptions(optionsSchema, given);
  let failed = 0;
  const show = ({ what, state, found, cure }: Check): void => {
    console.log(`${state.padEnd(5)} ${what}: ${found}${cure ? `\n      ${cure}` : ''}`);
    failed += Number(state === 'FAIL');
  };
  show({ what: 'Plumbline', state: 'ok', found: `${VERSION}, on Node ${process.versions.node}` });
  show(await checkPorts());
  for await (const check of rigChecks(rig)) show(check);
  [checkFolder(dataFolder(data)), ...(await recordChecks(data))].forEach(show);
  if (failed > 0)
    throw new PlumblineError('conflict', `${counted(failed, 'check')} failed. Each says above how to mend it.`);
}
