import { FLAT } from '@/lib/calibration/fixtures/pose-sets';
import type { Clock } from '@/lib/core/clock';
import type { AdapterName } from '../adapters/catalogue';
import { SIMULATED_ADAPTERS } from './adapters/catalogue';
import { SimulatedI2cDriver } from './adapters/i2cdriver';
import { SimulatedTmp117 } from './instruments/tmp117';
import { SimulatedCable } from './port';
import { ADC_ADDRESS } from './sensors/analog';
import { SimulatedAngleUnit } from './stores/mlx90381';
import { SimulatedMtp } from './stores/mtp';
import { SimulatedPins } from './stores/pins';
import { SimulatedControllerMemory, SimulatedTool, type Probed } from './stores/tool';
import { SimulatedUnit, type Product, type UnitOptions } from './unit';
import { Wire, type Target } from './wire';
import { Jig, type JigErrors } from './world/jig';
import { Random, type Seed } from './world/random';
import { Surroundings } from './world/surroundings';
import { WORLDS, type WorldName } from './world/world';

export const THERMOMETER_ADDRESS = '0x48';

export type AnyUnit = SimulatedUnit | SimulatedAngleUnit;
export type AnyProduct = Product | { store: { part: 'mlx90381' } };

export interface BenchOptions {
  seed: Seed;
  adapter?: AdapterName;
  world?: WorldName;
  jig?: JigErrors;
  /** A jig is the same piece of metal from day to day, so it has a seed of its own. */
  jigSeed?: Seed;
}

/** One simulated socket: cable, adapter, thermometer, jig, and the unit that sits in it. */
export class Bench {
  readonly random: Random;
  readonly jig: Jig;
  readonly surroundings: Surroundings;
  readonly thermometer: SimulatedTmp117;
  readonly wire: Wire;
  readonly cable: SimulatedCable;
  /** The second adapter, and what it is wired to: the two pins of a keyed MTP part, and the bytes that cross them. */
  readonly programmerCable: SimulatedCable;
  readonly pins: SimulatedPins;
  readonly programmerWire: Wire;
  /** The serial port of a unit that prints lines. */
  readonly unitCable: SimulatedCable;
  /** A vendor's programmer. Its probe is unplugged with the second adapter. */
  readonly tool: SimulatedTool;
  /** The rig's own parts on the bus. */
  instruments: Target[];
  unit: AnyUnit | null = null;
  private readonly adapter: AdapterName;

  constructor(
    readonly clock: Clock,
    { seed, adapter = 'i2cdriver', world = 'ideal', jig, jigSeed = seed }: BenchOptions,
  ) {
    this.random = new Random('bench', seed);
    this.jig = new Jig(jigSeed, jig, WORLDS[world]);
    this.surroundings = new Surroundings(clock, this.random, WORLDS[world]);
    const temperatureAt = (ms: number): number => this.surroundings.temperatureAt(ms);
    this.thermometer = new SimulatedTmp117(Number(THERMOMETER_ADDRESS), temperatureAt, clock, this.random);
    this.adapter = adapter;
    this.instruments = [this.thermometer];
    const mute = { baudRate: 0, receive: () => ({ reply: [], busyMs: 0 }) };
    this.unitCable = new SimulatedCable(() => {
      const { unit } = this;
      const shipped = unit?.memory instanceof SimulatedControllerMemory && unit.memory.firmware === 'product';
      return (unit instanceof SimulatedUnit && !shipped && unit.talker) || mute;
    }, clock);
    this.tool = new SimulatedTool(() => this.probed(), clock);
    this.wire = new Wire(() => this.targets);
    this.cable = this.cableTo(this.wire);
    const part = (): SimulatedMtp | null => (this.unit?.memory instanceof SimulatedMtp ? this.unit.memory : null);
    this.programmerWire = new Wire(() => [part() ?? []].flat());
    this.pins = new SimulatedPins(this.programmerWire, part, WORLDS[world].pinsHoldCharge);
    this.programmerCable = new SimulatedCable(
      () => new SimulatedI2cDriver(new Wire(() => []), clock, this.pins),
      clock,
    );
  }

  /** The parts on this socket's bus. */
  get targets(): Target[] {
    return [...this.instruments, ...(this.unit?.targets ?? [])];
  }

  cableTo(wire: Wire): SimulatedCable {
    return new SimulatedCable(() => new SIMULATED_ADAPTERS[this.adapter](wire, this.clock), this.clock);
  }

  build(product: AnyProduct, seed: Seed, options?: UnitOptions): AnyUnit {
    const { surroundings, clock, random } = this;
    return 'sensor' in product
      ? new SimulatedUnit(product, seed, surroundings, clock, random, options)
      : new SimulatedAngleUnit(Number(ADC_ADDRESS), seed, surroundings, clock, random, options);
  }

  /** Lays a unit flat in the socket. Any other that was there is taken out, which cuts its power. */
  insert(unit: AnyUnit): AnyUnit {
    this.surroundings.turnTo(FLAT, 0);
    this.surroundings.spin(0);
    this.exchange(unit);
    this.unitCable.unplug();
    this.unitCable.plugIn();
    return unit;
  }

  /** Takes the unit out, and puts another or none where it lay. */
  exchange(unit: AnyUnit | null): void {
    if (unit !== this.unit) this.unit?.powerCycle();
    this.unit = unit;
    this.unitCable.changeFarEnd();
  }

  private probed(): Probed | null {
    const { unit } = this;
    if (!this.programmerCable.adapter || !(unit instanceof SimulatedUnit)) return null;
    const reset = (): void => {
      unit.sensor.powerCycle();
      unit.talker?.powerCycle?.();
      this.unitCable.changeFarEnd();
    };
    const { memory, chipId } = unit;
    return memory instanceof SimulatedControllerMemory ? { memory, chipId, reset } : null;
  }
}
