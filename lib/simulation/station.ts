import { Bench, type BenchOptions } from '@/hardware/simulator/bench';
import { cablesOf, simulatedRig, type RigOptions } from '@/hardware/simulator/rig';
import type { SimulatedCable } from '@/hardware/simulator/port';
import { surveyNameOf } from '@/hardware/rig';
import type { Clock } from '../clock';
import type { Database } from '../records/database';
import { buildSockets, recoverStation, Station } from '../station/station';
import { Hands } from './hands';
import { Shelf } from './shelf';

export interface SimulationOptions extends Partial<BenchOptions>, RigOptions {
  name: string;
  clock: Clock;
  recipe?: string;
  /** Where the simulated units' memories are kept between starts. */
  shelfFolder?: string;
  /** The first socket's bench and units from an earlier station, left just as they were. */
  shelf?: Shelf;
  deadlineMs?: number;
}

/** `hands` are those at its first socket. */
export type SimulatedStation = Station & { hands: Hands; cables: Map<string, SimulatedCable> };

/** The real station code and drivers, with the simulator plugged in below `serialport`. */
export async function openSimulatedStation(database: Database, options: SimulationOptions): Promise<SimulatedStation> {
  const { name, clock, recipe, shelfFolder = null, deadlineMs, seed = Date.now() } = options;
  const rig = simulatedRig(name, options);
  const shelves = rig.sockets.map((settings, i) => {
    if (i === 0 && options.shelf) return options.shelf;
    const jigSeed = options.jigSeed ?? surveyNameOf(rig, settings) ?? name;
    const seeds = i === 0 ? { seed, jigSeed } : { seed: `${seed} ${i}`, jigSeed: `${jigSeed} ${i}` };
    return new Shelf(new Bench(clock, { ...options, ...seeds }), shelfFolder);
  });
  const cables = cablesOf(
    rig,
    shelves.map(({ bench }) => bench),
  );
  const sockets = await buildSockets(rig, database, {
    clock,
    recipe,
    linkTo: (port) => ({ binding: cables.get(port), deadlineMs }),
    insertUnit: (i) => (serial, product) => allHands[i].insert(serial, product),
  });
  const allHands: Hands[] = sockets.map((socket, i) => {
    const crew = (): Hands[] => allHands.filter((_, j) => socket.view.together.includes(rig.sockets[j].name));
    return new Hands(
      shelves[i],
      socket,
      cables.get(rig.sockets[i].adapter?.port ?? '') ?? shelves[i].bench.cable,
      crew,
    );
  });
  return recoverStation(Object.assign(new Station(rig, sockets, allHands), { hands: allHands[0], cables }), database);
}
