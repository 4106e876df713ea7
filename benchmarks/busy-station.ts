import { Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { median } from '@/lib/calibration/maths/statistics';
import { table, target } from './report';
import { startServer, type RunningStation } from './server';

const DASHBOARDS = 5;
const DEADLINE_MS = 20 * 60_000;
/** JSON is put together by the server, not by Postgres, and a million runs of it would take too long to wait for. */
const JSON_MS = 60_000;

async function download(station: RunningStation, format: string, limitMs: number, mayStop: boolean): Promise<number> {
  let bytes = 0;
  const sink = new Writable({ write: (piece: Buffer, _, done) => done(void (bytes += piece.length)) });
  const signal = AbortSignal.timeout(limitMs);
  const { body } = await station.call(`/api/v1/exports?format=${format}&source=real`);
  await body?.pipeTo(Writable.toWeb(sink), { signal }).catch((error: unknown) => {
    if (!mayStop || !signal.aborted) throw error;
  });
  return bytes;
}

/** The station calibrates in real time while its own server exports every real run and reloads the dashboards. */
export async function busyStation(folder: string, dashboard: string, csvMs?: number): Promise<void> {
  const station = await startServer(folder);
  let exporting = true;
  const reloadsS: number[] = [];
  const reload = async (): Promise<void> => {
    while (exporting) {
      const start = performance.now();
      if (!(await (await station.call(dashboard)).text()).includes('First-pass yield'))
        throw new Error('The dashboard did not load.');
      reloadsS.push((performance.now() - start) / 1000);
    }
  };
  const operate = async (): Promise<void> => {
    for (; exporting; await sleep(500)) await station.call('/api/v1/sockets/1/hands', { action: 'play' });
  };
  const exportAll = async (): Promise<number[]> => {
    try {
      return [
        await download(station, 'csv', csvMs ?? DEADLINE_MS, csvMs !== undefined),
        await download(station, 'json', JSON_MS, true),
      ];
    } finally {
      exporting = false;
    }
  };
  try {
    const start = performance.now();
    const [bytes] = await Promise.all([exportAll(), operate(), ...Array.from({ length: DASHBOARDS }, reload)]);
    table([
      ['Seconds', 'CSV MB', 'JSON MB', 'reloads', 'median reload s', 'units locked'],
      [
        (performance.now() - start) / 1000,
        ...bytes.map((count) => count / 1e6),
        reloadsS.length,
        median(reloadsS),
        await station.metric('plumbline_locks_total'),
      ],
    ]);
    target('CSV exported meanwhile, MB', bytes[0] / 1e6, 10, null);
    target('Times that a capture lost samples', await station.metric('plumbline_sample_overruns_total'), null, 0);
  } finally {
    await station.stop();
  }
}
