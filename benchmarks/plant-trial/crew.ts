import { fork } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { build } from 'esbuild';
import { ROOT } from '@/lib/installation';
import { migrate, MIGRATIONS } from '@/lib/records/postgres/migrate';
import { cloneDatabase } from '../databases';
import { inScratchFolder } from '../report';
import type { Played } from './history';
import type { Job } from './worker';

/** A history spends much of its time waiting out a deadline, so there are more processes than cores. */
const WORKERS = 2 * os.availableParallelism();

export type Ask = (job: Job) => Promise<Played>;

/** The workers' code as one file, with the edited files in place of the real ones. It must lie one level below the root. */
async function bundleWorker(edited: Map<string, string>): Promise<string> {
  const outfile = path.join(ROOT, 'test-results', `plant-trial-${randomUUID()}.mjs`);
  await build({
    entryPoints: [path.join(import.meta.dirname, 'worker.ts')],
    outfile,
    bundle: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
    plugins: [
      {
        name: 'edits',
        setup: ({ onLoad }) =>
          onLoad({ filter: /\.ts$/ }, (file) =>
            edited.has(file.path) ? { contents: edited.get(file.path), loader: 'ts' } : null,
          ),
      },
    ],
  });
  return outfile;
}

async function makeTemplate(serverUrl: string, edited: Map<string, string>): Promise<string> {
  const url = await cloneDatabase(serverUrl, 'template0');
  await inScratchFolder(async (folder) => {
    fs.cpSync(MIGRATIONS, folder, { recursive: true });
    for (const [file, text] of edited)
      if (file.startsWith(MIGRATIONS)) fs.writeFileSync(path.join(folder, path.relative(MIGRATIONS, file)), text);
    await migrate(url, folder);
  });
  return new URL(url).pathname.slice(1);
}

/** Runs `work` once for each of several processes, all at the same time. */
export async function withWorkers(
  serverUrl: string,
  edited: Map<string, string>,
  work: (ask: Ask) => Promise<void>,
): Promise<void> {
  const [file, template] = await Promise.all([bundleWorker(edited), makeTemplate(serverUrl, edited)]);
  const employ = async (): Promise<void> => {
    const child = fork(file, [serverUrl, template], { execArgv: ['--max-semi-space-size=32'] });
    const ended = once(child, 'exit');
    const died = ended.then(() => Promise.reject(new Error('A process of the trial died.')));
    died.catch(() => undefined);
    try {
      await work(async (job) => {
        child.send(job);
        return ((await Promise.race([once(child, 'message'), died])) as [Played])[0];
      });
    } finally {
      if (child.connected) child.send({});
      await ended;
    }
  };
  await Promise.all(Array.from({ length: WORKERS }, employ)).finally(() => fs.rmSync(file));
}
