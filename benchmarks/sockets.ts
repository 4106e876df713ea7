import { realClock } from '@/lib/core/clock';
import type { Database } from '@/lib/records/database';
import { openSimulatedStation, type SimulationOptions } from '@/lib/simulation/station';
import { table, target, timeMs, withScratchDatabase } from './report';

/** In real time, from the first scan to the last result. The fixture turns at once, so that handling hides nothing. */
async function secondsFor(database: Database, options: Omit<SimulationOptions, 'clock'>): Promise<number> {
  const station = await openSimulatedStation(database, { ...options, clock: realClock, seed: 1 });
  try {
    const ms = await timeMs(3, async (repeat) => {
      for (const [i, hands] of station.allHands.entries()) {
        hands.turnMs = 0;
        hands.nextUnit = { seed: `${repeat} ${i}` };
      }
      await station.hands.act('play');
      for (const { result } of await Promise.all(station.sockets.map((socket) => socket.finished())))
        if (result?.kind !== 'run' || result.memory !== 'locked')
          throw new Error(`A unit was not locked: ${result?.message}`);
    });
    return ms / 1000;
  } finally {
    await station.close();
  }
}

export function sockets(): Promise<void> {
  return withScratchDatabase(async (database) => {
    const one = await secondsFor(database, { name: 'one' });
    const eight = await secondsFor(database, { name: 'eight', sockets: 8 });
    const shared = await secondsFor(database, { name: 'shared', sockets: 8, multiplexed: true });
    table([
      ['Sockets', 'seconds'],
      ['one', one],
      ['eight, on their own adapters', eight],
      ['eight, on one multiplexer', shared],
    ]);
    target('Eight sockets on their own adapters over one', eight / one, null, 1.25);
  });
}
