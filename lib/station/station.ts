import { createChamber, createPositioner } from '@/hardware/instruments/catalogue';
import { Plugins } from '@/hardware/plugins/plugins';
import { connectProgrammer, connectSockets, socketsOnFixture, type Rig } from '@/hardware/rig';
import type { LinkTo } from '@/hardware/serial-link';
import type { Actor } from '../access/roles';
import { realClock, type Clock } from '../clock';
import { PlumblineError } from '../errors';
import { DEFAULT_RECIPE } from '../recipes/built-in';
import type { Database } from '../records/database';
import { findLastRunAt } from '../records/runs/find';
import { releaseStationRuns } from '../records/runs/release';
import { inspect, type Viewer } from './socket/inspect';
import type { SocketParts } from './socket/parts';
import { Socket } from './socket/socket';
import type { Setup } from './socket/view';

/** A rig at work: its sockets. */
export class Station {
  constructor(
    readonly rig: Rig,
    readonly sockets: Socket[],
  ) {}

  get simulated(): boolean {
    return this.sockets.some(({ view }) => view.simulated);
  }

  socket(name: string): Socket {
    const socket = this.sockets.find(({ view }) => view.socket === name);
    if (!socket) throw new PlumblineError('not-found', 'This station has no such socket.');
    return socket;
  }

  inspect(name: string, actor: Actor, viewer: Viewer): Promise<void> {
    return inspect(this.socket(name), actor, viewer);
  }

  /** Sockets may share an adapter, so none lets go of it until all have stopped. */
  async close(): Promise<void> {
    await Promise.all(this.sockets.map((socket) => socket.stop()));
    await Promise.all(this.sockets.map((socket) => socket.close()));
  }
}

/** A socket comes back from a restart with the recipe and lot of the last run on its fixture. */
async function lastSetup(database: Database, station: string, sockets: string[], recipe?: string): Promise<Setup> {
  const last = await findLastRunAt(database, station, sockets);
  return { recipe: recipe ?? last?.recipe ?? DEFAULT_RECIPE, lot: last?.lot ?? '', operator: '' };
}

export interface Wiring {
  clock: Clock;
  recipe?: string;
  plugins?: Plugins;
  /** The simulator plugs in through these two. */
  linkTo?: LinkTo;
  insertUnit?: (index: number) => SocketParts['insertUnit'];
}

export async function buildSockets(rig: Rig, database: Database, wiring: Wiring): Promise<Socket[]> {
  const { clock, recipe, plugins = new Plugins(), linkTo, insertUnit } = wiring;
  const connections = connectSockets(rig, clock, linkTo, plugins);
  const sockets: Socket[] = [];
  for (const [i, settings] of rig.sockets.entries()) {
    const together = socketsOnFixture(rig, settings);
    const { positioner, chamber } = settings;
    const parts: SocketParts<Socket> = {
      positioner: positioner ? createPositioner({ plugins, linkTo }, positioner, clock) : null,
      chamber: chamber ? createChamber({ plugins, linkTo }, chamber, clock) : null,
      warn: (error) => sockets[i].warnOfChamber(error),
      rig,
      settings,
      database,
      clock,
      plugins,
      linkTo,
      connection: connections[i],
      insertUnit: insertUnit?.(i),
      programmer: connectProgrammer(settings, clock, linkTo),
      neighbours: () => sockets.filter((other) => other !== sockets[i] && together.includes(other.view.socket)),
    };
    sockets.push(new Socket(parts, await lastSetup(database, rig.station, together, recipe)));
  }
  return sockets;
}

/** Looks for each adapter, and settles what the station's last process left unfinished. */
export async function recoverStation<T extends Station>(station: T, database: Database): Promise<T> {
  const interrupted = await releaseStationRuns(database, station.rig.station);
  await Promise.all(station.sockets.map((socket) => socket.connect().then(() => socket.recover(interrupted))));
  return station;
}

export async function openStation(rig: Rig, database: Database, recipe?: string, plugins?: Plugins): Promise<Station> {
  return recoverStation(
    new Station(rig, await buildSockets(rig, database, { clock: realClock, recipe, plugins })),
    database,
  );
}
