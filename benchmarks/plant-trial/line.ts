import type { Rig } from '@/hardware/rig';
import type { SimulatedCable } from '@/hardware/simulator/port';
import { cablesOf, simulatedRig } from '@/hardware/simulator/rig';
import type { Database } from '@/lib/records/database';
import type { Activity, SocketView } from '@/lib/station/socket/view';
import { buildSockets, recoverStation, Station } from '@/lib/station/station';
import type { Link, LinkFault } from '../link';
import { PLUGINS } from './products';
import type { Seat } from './seat';
import type { Death, Doing, Step } from './steps';

/** A socket that stands still must not take that for a silent adapter. */
const PORT_DEADLINE_MS = 600_000;

/** A station's way to the database. It serves one history after another. */
export interface Uplink {
  link: Link;
  database: Database;
}

function doingOf(activity: Activity | null | undefined): Doing | null {
  if (activity?.prompt.kind !== 'working') return null;
  const { key } = activity.prompt.textPhrase;
  if (key === 'run.locking') return 'lock';
  if (key === 'run.savingRecord' && !activity.abortable) return 'verdict';
  return key === 'run.savingRecord' || key === 'run.writingBlock' ? 'write' : null;
}

/** One station of the trial: its rig, which lasts, and its process, which can be killed and started again. */
export class Line {
  /** The faults that have struck. */
  readonly struck: string[] = [];
  scanning = false;
  diesAs: Extract<Step, { do: 'lay death' }> | null = null;
  private station: Station | null = null;
  private dying: Promise<unknown> = Promise.resolve();
  private readonly rig: Rig;
  private readonly cables: Map<string, SimulatedCable>;
  /** The seats that have found the link down since it last failed. */
  private readonly stuck = new Set<Seat>();

  constructor(
    name: string,
    readonly seats: Seat[],
    private readonly uplink: Uplink,
    options: { apart: boolean; automated?: boolean },
    private readonly onView: (seat: Seat, view: SocketView) => void,
  ) {
    this.rig = simulatedRig(name, { sockets: seats.length, ...options });
    this.cables = cablesOf(
      this.rig,
      seats.map(({ bench }) => bench),
    );
  }

  get dead(): boolean {
    return this.station === null;
  }

  get down(): boolean {
    return this.uplink.link.down !== null;
  }

  /** Nothing more will happen here until the next step. */
  get still(): boolean {
    const waits = (seat: Seat): boolean => !seat.view?.activity || seat.standsStill || this.stuck.has(seat);
    return !this.scanning && this.seats.every(waits);
  }

  /** Only the first start names a recipe. Later ones must find it stored. */
  async start(recipe?: string): Promise<void> {
    const { seats, rig, cables } = this;
    const { database } = this.uplink;
    for (const cable of cables.values()) cable.plugIn();
    const sockets = await buildSockets(rig, database, {
      clock: seats[0].clock,
      clockAt: (i) => seats[i].clock,
      recipe,
      plugins: PLUGINS,
      linkTo: (port) => ({ binding: cables.get(port), deadlineMs: PORT_DEADLINE_MS }),
      toolAt: (i) => {
        const { commands, run } = seats[i].bench.tool;
        // A process that has been killed starts no program, though the probe is plugged in again for the next.
        const isDead = (): boolean => this.station?.sockets !== sockets;
        return {
          commands,
          run: async (...call) => (isDead() ? { status: 'killed', stdout: '', output: '' } : run(...call)),
        };
      },
      // A scan seats nothing: the unit is whichever lies there.
      insertUnit: () => () => undefined,
    });
    sockets.forEach((socket, i) => {
      const seat = seats[i];
      seat.socket = socket;
      socket.subscribe((view) => {
        if (seat.socket !== socket) return;
        if (this.down && view.activity?.prompt.kind === 'waiting') this.stuck.add(seat);
        seat.see(view);
        this.onView(seat, view);
      });
    });
    this.station = new Station(rig, sockets);
    await recoverStation(this.station, database);
  }

  lay({ fault, doing, after }: Extract<Step, { do: 'lay' }>): void {
    const { link } = this.uplink;
    let toGo = after;
    const isDue = (): boolean =>
      doing === 'anything' ||
      (doing === 'scan' ? this.scanning : this.seats.some(({ view }) => doingOf(view?.activity) === doing));
    link.onRequest = (request): LinkFault | null => {
      if (!isDue() || (toGo === 'COMMIT' ? !request.includes('COMMIT') : toGo-- > 0)) return null;
      link.onRequest = null;
      if (fault === 'crash' || fault === 'power cut') this.kill(fault);
      else this.struck.push(fault);
      return fault === 'crash' || fault === 'power cut' ? null : fault;
    };
  }

  disarm(): void {
    this.uplink.link.onRequest = null;
    this.diesAs = null;
  }

  /** Nothing more leaves the process. Its code winds down with no port and no link, and is waited for before the next start. */
  kill(death: Death): void {
    const { station } = this;
    if (!station) return;
    this.station = null;
    this.struck.push(death);
    this.disarm();
    this.uplink.link.hangUp(death === 'crash');
    for (const cable of this.cables.values()) cable.unplug();
    this.dying = station.close();
    for (const seat of this.seats) {
      seat.socket = null;
      seat.work(0);
    }
  }

  /** `beforeStation` is called once what was held up has reached the server, but before the station can. */
  async mend(beforeStation: () => Promise<void>): Promise<void> {
    const { link } = this.uplink;
    await this.dying;
    if (await link.deliverLate()) await beforeStation();
    this.stuck.clear();
    await link.mend();
    if (!this.dead) return;
    this.disarm();
    await this.forgetConnections();
    await this.start();
  }

  /** Leaves the uplink sound for the next history. */
  async close(): Promise<void> {
    const { link } = this.uplink;
    const busy = this.seats.some(({ view }) => view?.activity);
    if (busy) this.kill('crash');
    this.disarm();
    await Promise.all([this.station?.close(), this.dying]);
    link.dropDead();
    await link.mend();
    if (this.struck.length > 0) await this.forgetConnections();
  }

  /** A new process would have none of the old one's connections. Its client is kept, since making one is slow. */
  private async forgetConnections(): Promise<void> {
    const { pool } = this.uplink.database;
    while (pool.idleCount > 0) (await pool.connect()).release(true);
  }
}
