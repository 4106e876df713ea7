import { setTimeout as sleep } from 'node:timers/promises';
import { VERSION } from '../installation';
import { summariseSome } from '../quality/summaries/summarise';
import type { Database } from '../records/database';
import { REPORT_EVERY_MS, reportStation } from '../records/stations/report';
import type { SocketState } from '../records/stations/state';
import { Courier } from '../webhooks/deliver';
import { queueNotices } from '../webhooks/notices';
import type { Station } from './station';
import type { SocketView } from './socket/view';

/** Nobody takes one unit out and seats another in less. */
const SENSE_EVERY_MS = 250;
const DELIVER_EVERY_MS = 1000;
const SUMMARISE_EVERY_MS = 2000;
const SEARCH_EVERY_MS = 300_000;

function stateOf({ socket, setup, activity, result, notice }: SocketView): SocketState {
  const always = { socket, ...setup, notice };
  if (activity?.kind === 'run') return { ...always, state: 'running', serial: activity.title, runId: activity.id };
  if (activity || result?.kind !== 'run')
    return { ...always, state: activity?.kind ?? 'idle', serial: null, runId: null };
  return { ...always, state: result.outcome ?? result.status, serial: result.serial, runId: result.runId };
}

/** A turn that fails is simply left out. The screen and `/health` tell of a database that is away. */
async function every(ms: number, stop: AbortSignal, job: () => Promise<unknown>): Promise<void> {
  while (!stop.aborted) {
    await job().catch(() => undefined);
    await sleep(ms, null, { signal: stop }).catch(() => undefined);
  }
}

/** What a station does besides its runs, until it is stopped: it senses units, reports its state, keeps the summaries up, and works on the outbox. */
export async function workInBackground(database: Database, station: Station | null, stop: AbortSignal): Promise<void> {
  const report = async (running: boolean): Promise<void> => {
    if (!station) return;
    const sockets = station.sockets.map(({ view }) => stateOf(view));
    const { rig, simulated } = station;
    await reportStation(database, { name: rig.station, simulated, softwareVersion: VERSION, sockets, running });
  };
  const courier = new Courier(database, stop);
  await Promise.all([
    station && station.sockets.length > 1 && every(SENSE_EVERY_MS, stop, () => station.scans.look()),
    every(REPORT_EVERY_MS, stop, () => report(true)),
    every(SUMMARISE_EVERY_MS, stop, () => summariseSome(database)),
    // A simulated account can add a simulated webhook, and must not make a real station call anything.
    every(DELIVER_EVERY_MS, stop, () => courier.deliverDue(station?.simulated ?? false)),
    every(SEARCH_EVERY_MS, stop, () => queueNotices(database, station?.simulated ?? false)),
  ]);
  await Promise.allSettled([courier.finished(), report(false)]);
}
