import type { Bench } from '@/hardware/simulator/bench';
import type { SimulatedCable } from '@/hardware/simulator/port';
import type { Wire } from '@/hardware/simulator/wire';
import { Random } from '@/hardware/simulator/world/random';
import type { Database } from '@/lib/records/database';

const ANYWHERE = ['unplugging', 'power loss', 'database loss', 'death'] as const;
export const FAULTS = {
  transaction: ['NACK', 'flipped bit', 'lost reply', ...ANYWHERE, 'power loss after STOP'],
  commit: ['lost reply', ...ANYWHERE, 'death after commit'],
} as const;
export type Fault = (typeof FAULTS)[keyof typeof FAULTS][number];

/** A bus transaction, from one START to the next; a command on a unit's port, with its answer; or a commit. */
export interface Point {
  kind: keyof typeof FAULTS;
  /** How many bytes cross the bus in it. */
  bytes: number;
}

export interface Injection {
  at: number;
  fault: Fault;
  bytes: number;
}

/** A turn of the magnet is over a thousand ADC transactions, all alike and none of them to the store. */
const ADC = { address: 0x49, oneIn: 199 };

const outage = (): Error => Object.assign(new Error('Connection terminated'), { code: 'ECONNRESET' });

/** Counts a run's transactions and commits once it is armed, and lays one fault at one of them. */
export class Injector {
  readonly points: Point[] = [];
  armed = false;
  struck = false;
  onDeath: () => void = () => undefined;
  private databaseAway = 0;
  private adcReads = 0;
  private readonly repairs: (() => void)[] = [];

  constructor(
    private readonly bench: Bench,
    private readonly injection: Injection | null,
  ) {
    this.tap(bench.wire, bench.cable);
    this.tap(bench.programmerWire, bench.programmerCable);
    this.tapLines(bench.unitCable);
    this.tapTool();
  }

  private get cables(): SimulatedCable[] {
    return [this.bench.cable, this.bench.programmerCable, this.bench.unitCable];
  }

  /** The real database, but its commits pass through here. */
  wrap(database: Database): Database {
    const { prisma } = database;
    const transact = async (...args: Parameters<typeof prisma.$transaction>): Promise<unknown> => {
      const fault = this.reach('commit');
      if (fault) this.strike(fault, this.cables);
      if (this.databaseAway-- > 0) throw outage();
      this.databaseAway = 0;
      const result = await prisma.$transaction(...args);
      if (fault === 'death after commit') this.strike('death', []);
      if (fault === 'lost reply' || fault === 'death after commit') throw outage();
      return result;
    };
    return {
      ...database,
      prisma: new Proxy(prisma, {
        get: (target, key): unknown => (key === '$transaction' ? transact : Reflect.get(target, key)),
      }),
    };
  }

  /** Plugs everything in again. The unit is left just as the fault left it. */
  repair(): void {
    this.armed = false;
    this.databaseAway = 0;
    for (const repair of this.repairs.splice(0)) repair();
    for (const cable of this.cables) {
      cable.loseNextReply = false;
      cable.plugIn();
    }
  }

  private reach(kind: Point['kind']): Fault | null {
    if (!this.armed) return null;
    const due = this.points.push({ kind, bytes: 0 }) - 1 === this.injection?.at;
    this.struck ||= due;
    return due && this.injection ? this.injection.fault : null;
  }

  private tap(wire: Wire, cable: SimulatedCable): void {
    let current: { point: Point | undefined; fault: Fault | null } = { point: undefined, fault: null };
    const random = new Random('flip', this.injection?.at ?? 0);
    const flipByte = Math.floor(random.uniform() * (this.injection?.bytes ?? 0));
    const flipBit = Math.floor(random.uniform() * 8);
    wire.disturb = (byte, kind) => {
      if (kind === 'address' && byte >> 1 === ADC.address && this.armed && this.adcReads++ % ADC.oneIn > 0)
        current = { point: undefined, fault: null };
      else if (kind === 'address') {
        current = { fault: this.reach('transaction'), point: this.armed ? this.points.at(-1) : undefined };
        if (current.fault === 'lost reply') cable.loseNextReply = true;
        if (current.fault) this.strike(current.fault, [cable]);
      }
      const hit = current.point && current.point.bytes++ === flipByte;
      return hit && current.fault === 'NACK'
        ? null
        : hit && current.fault === 'flipped bit'
          ? byte ^ (1 << flipBit)
          : byte;
    };
    const stop = wire.stop.bind(wire);
    wire.stop = () => {
      stop();
      if (current.fault === 'power loss after STOP') this.strike('power loss', []);
      current.fault = null;
    };
  }

  /** On a serial line, a byte that is not acknowledged is one that is lost. */
  private tapLines(cable: SimulatedCable): void {
    const random = new Random('flip', this.injection?.at ?? 0);
    const flipByte = Math.floor(random.uniform() * (this.injection?.bytes ?? 0));
    const flipBit = Math.floor(random.uniform() * 8);
    let current: { point: Point | undefined; fault: Fault | null } = { point: undefined, fault: null };
    const disturb = (bytes: Uint8Array | number[]): void => {
      const { point, fault } = current;
      if (!point) return;
      const at = flipByte - point.bytes;
      point.bytes += bytes.length;
      if (at < 0 || at >= bytes.length) return;
      if (fault === 'flipped bit') bytes[at] ^= 1 << flipBit;
      if (fault === 'NACK') bytes.copyWithin(at, at + 1);
    };
    cable.onWrite = (bytes) => {
      current = { fault: this.reach('transaction'), point: this.armed ? this.points.at(-1) : undefined };
      if (current.fault === 'lost reply') cable.loseNextReply = true;
      if (current.fault) this.strike(current.fault, [cable]);
      disturb(bytes);
    };
    cable.onReply = (bytes) => {
      disturb(bytes);
      if (current.fault === 'power loss after STOP') this.strike('power loss', []);
    };
  }

  /** A programmer's command is a transaction too. It fails, hangs after its work, or spoils a bit. */
  private tapTool(): void {
    const { tool, programmerCable } = this.bench;
    let fault: Fault | null = null;
    tool.onCommand = () => {
      fault = this.reach('transaction');
      if (fault) this.strike(fault, [programmerCable]);
      return fault === 'NACK' ? 'fail' : fault === 'lost reply' ? 'hang' : fault === 'flipped bit' ? 'spoil' : null;
    };
    tool.onDone = () => {
      if (fault === 'power loss after STOP') this.strike('power loss', []);
    };
  }

  private strike(fault: Fault, cables: SimulatedCable[]): void {
    if (fault === 'unplugging') for (const cable of cables) cable.unplug();
    if (fault === 'power loss') this.bench.unit?.powerCycle();
    if (fault === 'database loss') this.databaseAway = 1;
    if (fault !== 'death') return;
    // Nothing more leaves the station, but its adapters keep their power and whatever was half sent.
    this.databaseAway = Infinity;
    for (const cable of this.cables) {
      const { adapter } = cable;
      cable.unplug();
      this.repairs.push(() => (cable.adapter = adapter));
    }
    this.onDeath();
  }
}
