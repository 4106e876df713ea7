import { fork } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { Webhook } from 'standardwebhooks';
import type { Database } from '@/lib/records/database';
import { openRecords, type Records } from '@/lib/records/postgres/open';
import { COMMAND_LINE } from '@/lib/roles/roles';
import { addWebhook } from '@/lib/webhooks/webhooks';
import { measureCommand } from './command';
import type { Seen } from './plant-worker';
import { inScratchFolder, table, target } from './report';

const PROCESSES = 4;
const STATIONS_EACH = 5;
const UNITS_EACH = 250;
const UNITS = PROCESSES * STATIONS_EACH * UNITS_EACH;
const RECEIVER_DOWN_MS = 90_000;
/** The receiver takes this share of runs and then loses its answer, so that they are sent again. */
const LOSE_ONE_IN = 100;
const DEADLINE_MS = 45 * 60_000;

/** A plant's MES, which is away at first. It keeps the key of every delivery whose signature is right. */
async function openReceiver(database: Database): Promise<{ keys: string[]; close(): void }> {
  const keys: string[] = [];
  const server = http.createServer((request, response) => {
    void text(request).then((body) => {
      new Webhook(secret).verify(body, request.headers as Record<string, string>);
      if (keys.push(String(request.headers['webhook-id'])) % LOSE_ONE_IN === 0) response.destroy();
      else response.end();
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  server.close();
  const { secret } = await addWebhook(database, COMMAND_LINE, { url: `http://127.0.0.1:${port}/`, simulated: true });
  const timer = setTimeout(() => server.listen(port, '127.0.0.1'), RECEIVER_DOWN_MS);
  return { keys, close: () => (clearTimeout(timer), server.close().closeAllConnections()) };
}

async function runStations({ url, database }: Records): Promise<{ seen: Seen[]; seconds: number }> {
  const seen: Seen[] = [];
  const startMs: number = performance.now();
  const workers = Array.from({ length: PROCESSES }, (_, i) =>
    fork(
      path.join(import.meta.dirname, 'plant-worker.ts'),
      [url, ...[i * STATIONS_EACH + 1, STATIONS_EACH, UNITS_EACH].map(String)],
      {
        env: { ...process.env, PLUMBLINE_LOG: 'error' },
      },
    ).on('message', (one: Seen) => seen.push(one)),
  );
  const exits = Promise.all(workers.map((worker) => once(worker, 'exit')));
  const going = (): boolean =>
    performance.now() - startMs < DEADLINE_MS && workers.every(({ exitCode }) => exitCode === null);
  while (going() && seen.length < UNITS) await sleep(500);
  const seconds = (performance.now() - startMs) / 1000;
  while (going() && (await database.prisma.delivery.count({ where: { deliveredAt: null } }))) await sleep(500);
  for (const worker of workers) if (worker.connected) worker.disconnect();
  await exits;
  return { seen, seconds };
}

function compareBackup(folder: string): void {
  const [file, copy, out] = ['backup.gz', 'copy', 'export'].map((name) => path.join(folder, name));
  const run = (...args: string[]): number => measureCommand(args, { DATABASE_URL: '' }).seconds;
  const times = [run('backup', '--out', file, '--data', folder), run('restore', file, '--data', copy)];
  table([
    ['Backup', 'MB', 'backup s', 'restore s'],
    ['', fs.statSync(file).size / 1e6, ...times],
  ]);
  const digest = (format: string, data: string): string => {
    run('export', '--format', format, '--data', data, '--out', out);
    return createHash('sha256').update(fs.readFileSync(out)).digest('hex');
  };
  const differing = ['csv', 'json', 'openhtf', 'xlsx', 'samples'].filter(
    (format) => digest(format, folder) !== digest(format, copy),
  );
  target('Export formats, of five, that differ after a restore', differing.length, null, 0);
}

export function plant(): Promise<void> {
  return inScratchFolder(async (folder) => {
    const records = await openRecords(folder, undefined);
    const { prisma } = records.reports;
    const receiver = await openReceiver(records.database);
    try {
      const { seen, seconds } = await runStations(records);
      const rows = await prisma.run.findMany({ select: { id: true, outcome: true, memory: true } });
      const stored = new Map(rows.map((row) => [row.id, row]));
      const keys = new Set(receiver.keys);
      const locked = seen.filter((one) => one.locked);
      const refusals = seen.reduce((total, one) => total + one.refusals, 0);
      const clashes = seen.filter(({ serial }) => serial.startsWith('CLASH')).length;
      table([
        ['Units', 'seconds', 'with a shared label', 'scans refused', 'locked', 'repeated deliveries'],
        [seen.length, Math.round(seconds), clashes, refusals, locked.length, receiver.keys.length - keys.size].map(
          String,
        ),
      ]);
      const agrees = ({ runId, outcome, locked: really }: Seen): boolean =>
        stored.get(runId)?.outcome === outcome && (stored.get(runId)?.memory === 'locked') === really;
      target('Units whose record agrees with the screen and the memory', seen.filter(agrees).length, UNITS, UNITS);
      target('Runs in the database', rows.length, UNITS, UNITS);
      target('Serials locked twice', locked.length - new Set(locked.map(({ serial }) => serial)).size, null, 0);
      const audited = await prisma.auditEntry.count({ where: { action: 'lock' } });
      target('Locks less their audit entries', locked.length - audited, 0, 0);
      target('Runs that the webhook never got', rows.filter(({ id }) => !keys.has(id)).length, null, 0);
      compareBackup(folder);
    } finally {
      receiver.close();
      await records.close();
    }
  });
}
