import fs from 'node:fs';
import path from 'node:path';
import envPaths from 'env-paths';
import { PlumblineError } from '@/lib/core/errors';
import { ROOT } from '@/lib/installation';
import { requireNoUnfinishedRestore, withFolderMarked } from '@/lib/records/backup/unfinished';
import { asOutage } from '@/lib/records/database';
import { openRecords, openServer, type Records, type Server } from '@/lib/records/postgres/open';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Records that are already inside a checkout stay there. */
function defaultFolder(): string {
  const inCheckout = path.join(ROOT, '.data');
  return fs.existsSync(path.join(inCheckout, 'postgres')) ? inCheckout : envPaths('plumbline', { suffix: '' }).data;
}

export const dataFolder = (given: string | undefined): string => path.resolve(given || defaultFolder());

export const hasRecords = (data: string | undefined): boolean =>
  Boolean(process.env.DATABASE_URL) || fs.existsSync(path.join(dataFolder(data), 'postgres'));

/** A command that only reads must not answer a mistyped folder with a new, empty database. */
export function requireRecords(data: string | undefined): void {
  if (hasRecords(data)) return;
  throw new PlumblineError(
    'not-found',
    `There are no records in ${dataFolder(data)}. Name their folder with --data, or set DATABASE_URL.`,
  );
}

type Job<T> = (opened: T, stop: AbortSignal) => Promise<void>;

/** Migrating what a killed restore has left would pass an empty database off as the plant's, and bar the next restore. */
async function openWholeRecords(folder: string, url: string | undefined): Promise<Records> {
  const server = await openServer(folder, url);
  try {
    await requireNoUnfinishedRestore(server.url, url ? null : folder);
    return await openRecords(folder, url);
  } finally {
    await server.close();
  }
}

export const withRecords = (data: string | undefined, job: Job<Records>): Promise<void> =>
  using(openWholeRecords, data, job).catch(explain);

/** For a command that must not migrate the database. */
export const withServer = (data: string | undefined, job: Job<Server>): Promise<void> =>
  using(openServer, data, job).catch(explain);

export function withServerToRestore(data: string | undefined, job: Job<Server>): Promise<void> {
  const restore = async (): Promise<void> => {
    let hasBegun = false;
    await using(openServer, data, (server, stop) => {
      hasBegun = true;
      return job(server, stop);
    });
    if (!hasBegun) throw new PlumblineError('aborted', 'It was stopped before it began.');
  };
  return (process.env.DATABASE_URL ? restore() : withFolderMarked(dataFolder(data), restore)).catch(explain);
}

function explain(error: unknown): never {
  const { syscall, code, path: where } = error as NodeJS.ErrnoException;
  if (syscall && where) throw new PlumblineError('database', `The data folder cannot be used: ${code} on ${where}.`);
  throw syscall === 'write' ? error : (asOutage(error) ?? error);
}

/** Ctrl-C asks the job to stop, so that the database is always shut down after it. */
async function using<T extends Server>(
  open: (folder: string, url: string | undefined) => Promise<T>,
  data: string | undefined,
  job: Job<T>,
): Promise<void> {
  const stop = new AbortController();
  // npm passes Ctrl-C on as well, so one press may arrive twice.
  for (const signal of SIGNALS) process.on(signal, () => stop.abort());
  const records = await open(dataFolder(data), process.env.DATABASE_URL || undefined);
  try {
    if (!stop.signal.aborted) await job(records, stop.signal);
  } finally {
    await records.close();
  }
}
