import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import os from 'node:os';
import { Gate } from '@/lib/access/gate';
import { PlumblineError } from '@/lib/core/errors';
import { VERSION } from '@/lib/installation';
import { loadCatalogues } from '@/lib/language/catalogues';
import { connectDatabase, RUN_QUERY_DEADLINE_MS } from '@/lib/records/postgres/connect';
import { provideServices } from '@/lib/services';
import { playPilot, type SimulatedPilot, type SimulatedRigFacts } from '@/lib/simulation/pilot';
import { FIRST_START_DAYS, playHistory } from '@/lib/simulation/plant/history';
import { WrongCall } from '../options';
import { openPages } from '../pages';
import { REPORT_PATHS, type ReportSettings } from '../report-process';

/** Each is a Postgres process, perhaps on this machine, and too many would leave the station waiting for a core. */
const MOST_QUERIES = Math.max(2, os.availableParallelism() >> 1);

/** A station's second process. It checks every sign-in for itself, and lives no longer than the station. */
export async function serveReports(): Promise<void> {
  if (!process.send) throw new WrongCall('Only "plumbline start" calls this.');
  const stop = new AbortController();
  // Ctrl-C reaches both processes. This one waits to be let go.
  process.on('SIGINT', () => undefined).once('disconnect', () => stop.abort());
  const [settings] = (await once(process, 'message', stop)) as [ReportSettings];
  const { databaseUrl, rig, dataFolder, simulatedRig } = settings;
  const database = connectDatabase(databaseUrl, RUN_QUERY_DEADLINE_MS);
  const reports = connectDatabase(databaseUrl, undefined, MOST_QUERIES);
  let filling: Promise<string> | undefined;
  const fillHistory = (): Promise<string> =>
    (filling ??= playHistory(database, { days: FIRST_START_DAYS, seed: randomInt(2 ** 31), signal: stop.signal })
      .then(({ station }) => station)
      .finally(() => (filling = undefined)));
  let piloting: Promise<number> | undefined;
  const simulatePilot = async (pilot: SimulatedPilot, facts: SimulatedRigFacts): Promise<number> => {
    if (piloting) throw new PlumblineError('conflict', 'A simulated pilot lot is running. Wait for it to end.');
    return (piloting = playPilot(database, pilot, facts, stop.signal).finally(() => (piloting = undefined)));
  };
  provideServices({
    database: reports,
    gate: new Gate(database, settings),
    rig,
    dataFolder,
    catalogues: loadCatalogues(dataFolder),
    station: null,
    version: VERSION,
    metrics: async () => '',
    fillHistory: simulatedRig && fillHistory,
    simulatePilot: simulatedRig && ((pilot) => simulatePilot(pilot, simulatedRig)),
  });
  const pages = await openPages();
  const server = http.createServer((request, response) =>
    REPORT_PATHS.test(request.url ?? '') ? pages(request, response) : response.writeHead(404).end(),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  if (!stop.signal.aborted) {
    process.send((server.address() as AddressInfo).port);
    await once(stop.signal, 'abort');
  }
  await Promise.allSettled([filling, piloting]);
  process.exit();
}
