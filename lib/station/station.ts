import { createChamber, createPositioner } from '@/hardware/instruments/catalogue';
import { Plugins } from '@/hardware/plugins/plugins';
import { programsIn } from '@/hardware/program';
import { connectProgrammer, connectSockets, socketsOnFixture, type Rig } from '@/hardware/rig';
import type { LinkTo } from '@/hardware/serial-link';
import type { Tool } from '@/hardware/stores/tool/store';
import { realClock, type Clock } from '../core/clock';
import { PlumblineError } from '../core/errors';
import { asOutage, type Database } from '../records/database';
import { releaseStationRuns, type Interrupted } from '../records/runs/release';
import type { Actor } from '../roles/roles';
import { ScanRouter } from './scan-router';
import { Choice } from './socket/choice';
import { inspect, type Viewer } from './socket/inspect';
import type { SocketParts } from './socket/parts';
import { Socket } from './socket/socket';

/** Longer than the server lets a dead process's transaction keep its locks. */
const RECOVER_WITHIN_MS = 30_000;
const RECOVER_AGAIN_MS = 250;

/** A rig at work: its sockets. */
export class Station {
  readonly scans: ScanRouter;

  constructor(
    readonly rig: Rig,
    readonly sockets: Socket[],
    handsWouldSeat: (socket: Socket) => boolean = () => false,
  ) {
    this.scans = new ScanRouter(sockets, handsWouldSeat);
  }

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

export interface Wiring {
  clock: Clock;
  /** For sockets that have adapters of their own: a clock for each, so that a trial can hold one still while another goes on. */
  clockAt?: (index: number) => Clock;
  recipe?: string;
  plugins?: Plugins;
  /** The rig file's, in which its programs run. */
  folder?: string;
  /** The simulator plugs in through these three. */
  toolAt?: (index: number) => Tool;
  linkTo?: LinkTo;
  insertUnit?: (index: number) => SocketParts['insertUnit'];
}

export async function buildSockets(rig: Rig, database: Database, wiring: Wiring): Promise<Socket[]> {
  const { clockAt, recipe, plugins = new Plugins(), folder = '.', linkTo, insertUnit, toolAt } = wiring;
  const connections = connectSockets(rig, wiring.clock, linkTo, plugins);
  const sockets: Socket[] = [];
  const choices = new Map<string, Choice>();
  for (const [i, settings] of rig.sockets.entries()) {
    const together = socketsOnFixture(rig, settings);
    const { positioner, chamber, tools = {} } = settings;
    const clock = clockAt?.(i) ?? wiring.clock;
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
      connection: clockAt ? connectSockets({ sockets: [settings] }, clock, linkTo, plugins)[0] : connections[i],
      insertUnit: insertUnit?.(i),
      programmer: connectProgrammer(settings, clock, linkTo),
      toolNamed: (name) =>
        toolAt?.(i) ?? (Object.hasOwn(tools, name) ? { commands: tools[name], run: programsIn(folder) } : null),
      neighbours: () => sockets.filter((other) => other !== sockets[i] && together.includes(other.view.socket)),
    };
    const place = { station: rig.station, sockets: together, simulated: Boolean(insertUnit) };
    const choice = choices.get(together[0]) ?? (await Choice.load(database, place, recipe));
    choices.set(together[0], choice);
    sockets.push(new Socket(parts, choice));
  }
  return sockets;
}

/** The station's last process may have died inside a transaction, which keeps its run until the server gives it up. */
async function releaseWhenFree(database: Database, station: string): Promise<Interrupted[]> {
  for (const deadline = realClock.now() + RECOVER_WITHIN_MS; ; await realClock.sleep(RECOVER_AGAIN_MS)) {
    try {
      return await releaseStationRuns(database, station);
    } catch (error) {
      if (!asOutage(error) || realClock.now() > deadline) throw error;
    }
  }
}

/** Looks for each adapter, and settles what the station's last process left unfinished. */
export async function recoverStation<T extends Station>(station: T, database: Database): Promise<T> {
  const interrupted = await releaseWhenFree(database, station.rig.station);
  await Promise.all(station.sockets.map((socket) => socket.connect().then(() => socket.recover(interrupted))));
  return station;
}

export async function openStation(
  rig: Rig,
  database: Database,
  recipe?: string,
  plugins?: Plugins,
  folder?: string,
): Promise<Station> {
  return recoverStation(
    new Station(rig, await buildSockets(rig, database, { clock: realClock, recipe, plugins, folder })),
    database,
  );
}
