import type { Plugins } from '@/hardware/plugins/plugins';
import { surveyNameOf, type Rig } from '@/hardware/rig';
import { Bench, type BenchOptions } from '@/hardware/simulator/bench';
import type { SimulatedCable } from '@/hardware/simulator/port';
import { cablesOf, simulatedRig, type RigOptions } from '@/hardware/simulator/rig';
import type { Clock } from '../core/clock';
import type { Database } from '../records/database';
import { findRecipe } from '../records/recipes/find';
import type { Actor } from '../roles/roles';
import type { Socket } from '../station/socket/socket';
import type { HandAction } from '../station/socket/view';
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
  plugins?: Plugins;
}

/** A station whose rig is simulated, with the hands that stand in for the operator's at each socket. */
export class SimulatedStation extends Station {
  constructor(
    rig: Rig,
    sockets: Socket[],
    readonly allHands: Hands[],
    readonly cables: Map<string, SimulatedCable>,
  ) {
    super(rig, sockets, (socket) => !allHands[sockets.indexOf(socket)].holdsSeatedUnit);
  }

  /** Those at its first socket. */
  get hands(): Hands {
    return this.allHands[0];
  }

  /** Does what the operator's hands would, slowly enough for the station to see each unit leave and come. */
  async act(name: string, action: HandAction, actor?: Actor): Promise<void> {
    const hands = this.handsAt(name);
    if (action === 'seat') await this.act(name, 'pull');
    await hands.act(action, actor);
    await this.scans.look();
  }

  handsAt(name: string): Hands {
    return this.allHands[this.sockets.indexOf(this.socket(name))];
  }
}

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
    plugins: options.plugins,
    linkTo: (port) => ({ binding: cables.get(port), deadlineMs }),
    toolAt: (i) => shelves[i].bench.tool,
    insertUnit: (i) => (serial, product) => allHands[i].insert(serial, product),
  });
  const allHands: Hands[] = sockets.map((socket, i) => {
    const crew = (): Hands[] => allHands.filter((_, j) => socket.view.together.includes(rig.sockets[j].name));
    return new Hands(
      shelves[i],
      socket,
      cables.get(rig.sockets[i].adapter?.port ?? '') ?? shelves[i].bench.cable,
      crew,
      async () => (await findRecipe(database, socket.view.setup.recipe, 'all')).definition,
    );
  });
  return recoverStation(new SimulatedStation(rig, sockets, allHands, cables), database);
}
