import { setMaxListeners } from 'node:events';
import { VirtualClock } from '@/lib/core/clock';
import { isPlumblineError } from '@/lib/core/errors';
import { openRecords } from '@/lib/records/postgres/open';
import { playUnit } from '@/lib/simulation/play';
import { openSimulatedStation } from '@/lib/simulation/station';
import { workInBackground } from '@/lib/station/background';

// One process of the plant benchmark: some stations, each with connections of its own.

export interface Seen {
  runId: string;
  serial: string;
  outcome: string | null;
  /** What the simulated unit's own memory says. */
  locked: boolean;
  /** How often its scan was refused because another station had the serial. */
  refusals: number;
}

const CLASH_EVERY = 10;
const MOST_REFUSALS = 2000;
const [url, first, stations, units] = process.argv.slice(2);
const stop = new AbortController();
setMaxListeners(0, stop.signal);
process.on('disconnect', () => stop.abort());

async function work(number: number): Promise<void> {
  const { database, close } = await openRecords('', url);
  const station = await openSimulatedStation(database, {
    name: `line-${number}`,
    clock: new VirtualClock(),
    seed: number,
    deadlineMs: 30_000,
  });
  const background = workInBackground(database, station, stop.signal);
  for (let index = 0; index < Number(units) && !stop.signal.aborted; index++) {
    // Every station meets the same label at about the same time, each on a unit of its own.
    const serial = index % CLASH_EVERY === 0 ? `CLASH-${index}` : `U-${number}-${index}`;
    for (let refusals = 0; ; refusals++) {
      try {
        const { runId, outcome } = await playUnit(station, serial, { seed: `${number} ${index}` });
        const seen: Seen = {
          runId,
          serial,
          outcome,
          refusals,
          locked: station.hands.bench.unit?.memory?.locked ?? false,
        };
        process.send?.(seen);
        break;
      } catch (error) {
        if (!isPlumblineError(error, 'conflict') || refusals === MOST_REFUSALS) throw error;
        await new Promise((resolve) => setTimeout(resolve, 200));
      }
    }
  }
  await background;
  await station.close();
  await close();
}

await Promise.all(Array.from({ length: Number(stations) }, (_, i) => work(Number(first) + i)));
