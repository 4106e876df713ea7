import { isPlumblineError } from '@/lib/core/errors';
import type { Database } from '@/lib/records/database';
import { Line, type Uplink } from './line';
import { Model } from './model';
import { Office } from './office';
import { PRODUCTS, type Product } from './products';
import { Seat } from './seat';
import { SOCKETS, stationOf, STATIONS, type History, type SocketName, type StationName, type Step } from './steps';
import { PhysicalUnit } from './units';

export const UNITS = ['U1', 'U2', 'U3', 'U4', 'U5'];
/** A run must go on within this, in real time, once its link is back. */
const GO_ON_WITHIN_MS = 30_000;
const OPERATOR = { name: 'Operator', simulated: false };

/** The database that a plant shares, and each station's way to it. */
export interface Site {
  office: Database;
  uplinks: Record<StationName, Uplink>;
}

/** A refusal is an ordinary answer. Any other error is a fault of the product or of the trial. */
const refused = (error: unknown): void => {
  if (!isPlumblineError(error)) throw error;
};

let plants = 0;

/** Two stations, their units and their people, for one history. It takes one step at a time, and checks the model after each. */
export class Plant {
  readonly product: Product;
  readonly model: Model;
  readonly seats: Record<SocketName, Seat>;
  readonly lines: Record<StationName, Line>;
  readonly units: Record<string, PhysicalUnit>;
  private readonly office: Office;
  /** Histories share a database, so each has names of its own. */
  private readonly tag = (++plants).toString(36);
  private wake: (() => void) | null = null;

  constructor(
    site: Site,
    private readonly history: Omit<History, 'steps'>,
  ) {
    const product = PRODUCTS.find(({ name }) => name === history.product);
    if (!product) throw new Error(`The trial has no product "${history.product}".`);
    this.product = product;
    const each = <Name extends string, Made>(names: readonly Name[], make: (name: Name) => Made): Record<Name, Made> =>
      Object.fromEntries(names.map((name) => [name, make(name)])) as Record<Name, Made>;

    const built = product.built ?? product.recipe;
    this.units = each(UNITS, (name) => {
      const seed = `${history.seed} ${name}`;
      return new PhysicalUnit(this.named(name), { built, seed }, (unit, change) => this.seeChange(unit, change));
    });
    const serials = UNITS.map((name) => this.named(name));
    this.office = new Office(site.office, serials, (name) => this.named(name));
    this.model = new Model(Object.values(this.units), this.office.decisions, Boolean(product.hasId));
    this.seats = each(SOCKETS, (name) => new Seat(name, history.seed, () => this.wake?.()));
    this.lines = each(STATIONS, (name) => {
      const seats = SOCKETS.filter((socket) => stationOf(socket) === name).map((socket) => this.seats[socket]);
      const { automated } = product;
      return new Line(
        this.named(name),
        seats,
        site.uplinks[name],
        { automated, apart: automated || name === 'B' },
        (seat, view) => {
          this.model.seeView(seat.name, view, this.unitAt(seat.name));
          this.wake?.();
        },
      );
    });
  }

  named(name: string): string {
    return `${name}-${this.tag}`;
  }

  unitAt(socket: SocketName): PhysicalUnit | undefined {
    return Object.values(this.units).find(({ bench }) => bench === this.seats[socket].bench);
  }

  async open(): Promise<void> {
    for (const name of ['main', 'other'] as const)
      await this.office.saveRecipe(this.product.recipe, name, this.history.lockPolicy);
    await Promise.all(STATIONS.map((name) => this.lines[name].start(this.named('main'))));
  }

  async take(step: Step): Promise<void> {
    await this.act(step);
    await this.untilStill();
    this.model.check(await this.office.readRuns());
    if (/^(hold|scrap|release)/.test(step.do)) this.model.violations.push(...(await this.office.misstated()));
  }

  /** The faults stop. Every socket must finish, and a scan of its unit must settle each record, whatever QA has decided. */
  async finish(): Promise<void> {
    for (const station of STATIONS) this.lines[station].disarm();
    for (const station of STATIONS) await this.take({ do: 'mend', station });
    await this.take({ do: 'all work' });
    for (const run of this.model.runs.filter(({ status }) => status === 'unsettled')) {
      const [unit, label] = [this.model.unitOf(run)?.serial, run.serial].map((serial) => serial?.split('-')[0]);
      await this.take({ do: 'seat', at: 'B1', unit: unit ?? null });
      await this.take({ do: 'scan', at: 'B1', label: label ?? '' });
    }
    this.model.checkEnd();
  }

  async close(): Promise<void> {
    await Promise.all(STATIONS.map((name) => this.lines[name].close()));
  }

  private async act(step: Step): Promise<void> {
    const { seats, lines, office } = this;
    switch (step.do) {
      case 'seat':
        return this.seat(step.at, step.unit);
      case 'scan':
        return this.scan(step.at, this.named(step.label));
      case 'work':
        return seats[step.at].work(step.prompts);
      case 'all work':
        return Object.values(seats).forEach((seat) => seat.work(Infinity));
      case 'shake':
        return seats[step.at].bench.surroundings.shake(600);
      case 'park':
      case 'abort':
        return seats[step.at].work(1, (socket, { id: activity, step: shown, prompt, abortable }) => {
          if (step.do === 'park' && prompt.kind === 'soak') socket.command({ type: 'park', activity, step: shown });
          else if (abortable) socket.command({ type: 'abort', activity });
        });
      case 'choose': {
        const [recipe, lot] = [step.recipe, step.lot].map((name) => name && this.named(name));
        return seats[step.at].socket?.changeSetup({ recipe, lot }, OPERATOR).catch(refused);
      }
      case 'stop fixture':
      case 'restart fixture': {
        const { recipe } = this.product;
        const fixture = seats[step.at].view?.fixture;
        if (!fixture || recipe.kind !== 'accelerometer' || recipe.poses.kind !== 'fixture') return;
        return office.stopFixture(fixture, this.named(step.recipe), step.do === 'stop fixture');
      }
      case 'edit':
        return office.saveRecipe(this.product.recipe, step.recipe, step.lockPolicy, step.prefix);
      case 'lay':
        return lines[step.station].lay(step);
      case 'lay death':
        return void (lines[step.station].diesAs = step);
      case 'kill':
        return lines[step.station].kill(step.fault);
      case 'mend':
        return this.withinTime(lines[step.station].mend(async () => this.model.check(await office.readRuns(), true)));
      default:
        return office.decide(step);
    }
  }

  private async seat(at: SocketName, name: string | null): Promise<void> {
    const unit = name === null ? undefined : this.units[name];
    for (const socket of SOCKETS.filter((one) => one === at || (unit && this.unitAt(one) === unit))) {
      this.unitAt(socket)?.pull();
      // A swap takes a second or more, and such a sensor shows one only while its socket is empty.
      if (!this.product.blind) continue;
      this.seats[socket].work(1);
      await this.untilStill();
    }
    unit?.seat(this.seats[at].bench);
  }

  private async scan(at: SocketName, label: string): Promise<void> {
    const seat = this.seats[at];
    const line = this.lines[stationOf(at)];
    if (!seat.view?.activity) seat.rest();
    line.scanning = true;
    await seat.socket?.scan(label, OPERATOR).catch(refused);
    line.scanning = false;
  }

  private seeChange(unit: PhysicalUnit, change: 'write' | 'lock'): void {
    const seat = Object.values(this.seats).find(({ bench }) => bench === unit.bench);
    this.model.seeChange({ unit, change, view: seat?.view ?? null });
    const line = seat && this.lines[stationOf(seat.name)];
    // The unit finishes the command that it has been sent.
    const death = line?.diesAs?.as === change && line.diesAs.fault;
    if (death) queueMicrotask(() => line.kill(death));
  }

  private untilStill(): Promise<void> {
    const still = new Promise<void>((resolve) => {
      this.wake = () => STATIONS.every((name) => this.lines[name].still) && resolve();
    });
    // A kill publishes nothing, so it is looked for as well.
    const poll = setInterval(() => this.wake?.(), 20);
    this.wake?.();
    return this.withinTime(still).finally(() => clearInterval(poll));
  }

  private withinTime(work: Promise<void>): Promise<void> {
    return new Promise((resolve, reject) => {
      const late = setTimeout(() => reject(new Error('A station did not go on within 30 s.')), GO_ON_WITHIN_MS);
      work.then(resolve, reject).finally(() => clearTimeout(late));
    });
  }
}
