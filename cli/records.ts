import fs from 'node:fs';
import path from 'node:path';
import envPaths from 'env-paths';
import { PlumblineError } from '@/lib/errors';
import { ROOT } from '@/lib/installation';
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

export const withRecords = (data: string | undefined, job: Job<Records>): Promise<void> =>
  using(openRecords, data, job);

/** For a command that must not migrate the database. */
export const withServer = (data: string | undefined, job: Job<Server>): Promise<void> => using(openServer, data, job);

/** Ctrl-C asks the job to stop, so that the database is always shut down after it. */
async function using<T extends Server>(
  open: (folder: string, url: string | undefined) => Promise<T>,
  data: string | undefined,
  job: Job<T>,
): Promise<void> {
  const stop = new AbortController();
  // npm passes Ctrl-C on as well, so one press may arrive twice.
  for (const signal of SIGNALS) process.on(signal, () => stop.abort());
  try {
    const records = await open(dataFolder(data), process.env.DATABASE_URL || undefined);
    try {
      if (!stop.signal.aborted) await job(records, stop.signal);
    } finally {
      await records.close();
    }
  } catch (error) {
    const { syscall, code, path: where } = error as NodeJS.ErrnoException;
    if (syscall && where) throw new PlumblineError('database', `The data folder cannot be used: ${code} on ${where}.`);
    throw syscall === 'write' ? error : (asOutage(error) ?? error);
  }
}
