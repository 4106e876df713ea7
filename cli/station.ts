import path from 'node:path';
import { PlumblineError } from '@/lib/core/errors';
import { claimStationName } from '@/lib/records/claim';
import type { Database } from '@/lib/records/database';
import { openSimulatedStation, type SimulationOptions } from '@/lib/simulation/station';
import { openStation, type Station } from '@/lib/station/station';
import { warnOfBuiltIn, type LoadedRig } from './products';
import { dataFolder } from './records';

export interface StationChoice {
  /** Without one, the rig is simulated. */
  real: LoadedRig | null;
  data: string | undefined;
  recipe: string | undefined;
  simulation: Omit<SimulationOptions, 'name'>;
}

/** A simulated station takes the first name that is free. A real one must have its own. */
async function claimName(
  database: Database,
  own: string | undefined,
  onLost: () => void,
): Promise<{ name: string; letGo: () => void }> {
  for (let number = 1; ; number++) {
    const name = own ?? (number === 1 ? 'simulator' : `simulator-${number}`);
    const letGo = await claimStationName(database, name, onLost);
    if (letGo) return { name, letGo };
    if (own) throw new PlumblineError('conflict', `A station named ${name} is already running on this database.`);
  }
}

/** Has a station, and its name, for the length of a job. `stop` closes it early. */
export async function withStation(
  database: Database,
  { real, data, recipe, simulation }: StationChoice,
  asked: AbortSignal,
  job: (station: Station, stop: AbortSignal) => Promise<void>,
): Promise<void> {
  const lost = new AbortController();
  const stop = AbortSignal.any([asked, lost.signal]);
  const { name, letGo } = await claimName(database, real?.rig.station, () => lost.abort());
  let station: Station | undefined;
  try {
    const shelfFolder = path.join(dataFolder(data), 'simulated-units');
    station = real
      ? await openStation(real.rig, database, recipe, real.plugins, real.folder)
      : await openSimulatedStation(database, { ...simulation, name, recipe, shelfFolder });
    stop.addEventListener('abort', () => void station?.close());
    if (real)
      await warnOfBuiltIn(
        database,
        station.sockets.map(({ view }) => view.setup.recipe),
      );
    await job(station, stop);
    if (lost.signal.aborted)
      throw new PlumblineError(
        'conflict',
        `Another station took the name ${name} while this one was cut off from the database.`,
      );
  } finally {
    await station?.close();
    letGo();
  }
}
