import { randomBytes } from 'node:crypto';
import { VirtualClock } from '../clock';
import type { Database } from '../records/database';
import { findRecipe } from '../records/recipes/find';
import { playUnit, serialLike } from './play';
import { openSimulatedStation } from './station';

const UNITS = 50;
/** About how long a run takes, so that the lot ends near the present. */
const RUN_MS = 20_000;

export interface SimulatedPilot {
  recipe: string;
  fixture: string;
}

/** Runs a lot of simulated units on a simulated fixture of this name, faster than real time. Gives how many there were. */
export async function playPilot(
  database: Database,
  { recipe, fixture }: SimulatedPilot,
  signal: AbortSignal,
  seed: number = Date.now(),
): Promise<number> {
  const tag = randomBytes(2).toString('hex').toUpperCase();
  const clock = new VirtualClock(new Date(Date.now() - UNITS * RUN_MS));
  const station = await openSimulatedStation(database, { name: `pilot-${tag}`, recipe, fixture, clock, seed });
  let count = 0;
  try {
    await station.sockets[0].changeSetup({ recipe, lot: `PILOT-${tag}`, operator: 'demo' });
    const { serial } = (await findRecipe(database, recipe, 'all')).definition;
    for (; count < UNITS && !signal.aborted; count++)
      await playUnit(station, serialLike(serial, `${tag}${count}`), { seed: `${seed} ${count}` });
  } finally {
    await station.close();
  }
  return count;
}
