import { randomBytes } from 'node:crypto';
import type { Seed } from '@/hardware/simulator/world/random';
import type { WorldName } from '@/hardware/simulator/world/world';
import { VirtualClock } from '../core/clock';
import type { Database } from '../records/database';
import { findRecipe } from '../records/recipes/find';
import { playUnit, serialLike } from './play';
import { openSimulatedStation, type SimulatedStation } from './station';

const UNITS = 50;
/** About how long a run takes, so that the lot ends near the present. */
const RUN_MS = 20_000;

export interface SimulatedPilot {
  recipe: string;
  fixture: string;
}

/** What decides the poses that a simulated station's units are held in. It is plain data, to be sent to another process. */
export interface SimulatedRigFacts {
  automated?: boolean;
  world?: WorldName;
  jigs: { fixture: string | null; seed: Seed }[];
}

export const rigFactsOf = ({ rig, allHands }: SimulatedStation, world: WorldName | undefined): SimulatedRigFacts => ({
  automated: rig.sockets.some(({ positioner }) => positioner),
  world,
  jigs: allHands.map(({ socket, bench }) => ({ fixture: socket.view.fixture, seed: bench.jig.seed })),
});

/** Runs a lot of simulated units on a copy of a station's fixture, faster than real time. Gives how many there were. */
export async function playPilot(
  database: Database,
  { recipe, fixture }: SimulatedPilot,
  { automated, world, jigs }: SimulatedRigFacts,
  signal: AbortSignal,
  seed: number = Date.now(),
): Promise<number> {
  const tag = randomBytes(2).toString('hex').toUpperCase();
  const clock = new VirtualClock(new Date(Date.now() - UNITS * RUN_MS));
  const rig = { fixture, automated, world, jigSeed: jigs.find((one) => one.fixture === fixture)?.seed };
  const station = await openSimulatedStation(database, { name: `pilot-${tag}`, recipe, clock, seed, ...rig });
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
