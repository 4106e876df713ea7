import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ROOT } from '@/lib/installation';
import { openRecords } from '@/lib/records/postgres/open';
import { Link, LINK_FAULTS, type LinkFault } from './link';
import { inScratchFolder, target } from './report';

const AWAY_MS = 1000;
const WITHIN_SECONDS = 30;

interface Call {
  kill(): void;
  ended: Promise<{ status: number | null; stdout: string; stderr: string }>;
}

/** `plumbline run` on the simulated rig, with a station's own deadlines. */
export function runThrough(link: Link, folder: string, serial: string): Call {
  const args = [path.join(ROOT, 'cli', 'plumbline.js'), 'run', '--serial', serial, '--data', folder];
  const child = spawn(process.execPath, args, { env: { ...process.env, DATABASE_URL: link.url } });
  const said = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'] as const) child[stream].on('data', (text) => (said[stream] += text));
  const ended = once(child, 'close').then(([status]) => ({ status: status as number | null, ...said }));
  return { kill: () => child.kill('SIGKILL'), ended };
}

/** Resolves once the link has failed inside the transaction that records a lock, while that holds the run's row. */
export const failAfterLock = (link: Link, fault: LinkFault): Promise<void> =>
  new Promise((resolve) => {
    link.onRequest = (request) => {
      if (!request.includes('Locked at station')) return null;
      link.onRequest = null;
      resolve();
      return fault;
    };
  });

/** How long a pass takes to be given once a link is back: to the same process, and to a new one after a power cut. */
export const outage = (): Promise<void> =>
  inScratchFolder(async (folder) => {
    const { url, close } = await openRecords(folder, undefined);
    const cases = [...LINK_FAULTS.map((fault) => ({ fault, dies: false })), { fault: 'silent' as const, dies: true }];
    for (const [i, { fault, dies }] of cases.entries()) {
      const link = await Link.open(url);
      let call = runThrough(link, folder, `OUTAGE-${i}`);
      await failAfterLock(link, fault);
      if (dies) call.kill();
      await sleep(AWAY_MS);
      await link.mend();
      const backMs = performance.now();
      if (dies) call = runThrough(link, folder, `OUTAGE-${i}`);
      const { status } = await call.ended;
      const seconds = status === 0 ? (performance.now() - backMs) / 1000 : Infinity;
      target(`${fault}${dies ? ', with a restart' : ''}: seconds to the pass`, seconds, null, WITHIN_SECONDS);
      link.close();
    }
    await close();
  });
