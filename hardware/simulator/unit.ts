import type { Mounting } from '@/lib/calibration/frames';
import { anglesOf } from '@/lib/calibration/fixtures/pose-sets';
import { AXES, RAD_PER_DEG, vec3, type Vec3 } from '@/lib/calibration/maths/vector';
import type { Clock } from '@/lib/clock';
import type { SensorSettings } from '../sensors/catalogue';
import type { StoreSettings } from '../stores/catalogue';
import type { Element, SimulatedSensor } from './sensors/element';
import { SimulatedM24 } from './stores/m24';
import { moduleCells, SimulatedMtp } from './stores/mtp';
import { Noise } from './sensors/noise';
import { Random, type Seed } from './world/random';
import { simulateSensor } from './sensors/catalogue';
import type { Surroundings } from './world/surroundings';
import {
  drawIron,
  DUTY_CYCLE_UNITS,
  respond,
  respondToField,
  respondToTilt,
  TYPICAL_UNITS,
  type Iron,
  type Population,
  type Truth,
} from './world/truth';
import type { Target } from './wire';
import { drawUnit } from './world/world';

/** How a product is built. A recipe has all of it. With no mounting, it is a tilt sensor, which feels roll alone. */
export interface Product {
  sensor: SensorSettings;
  store: StoreSettings | null;
  mounting?: Mounting;
}

/** Faults of manufacture, each of which a recipe's limits must catch. */
export const DEFECTS = ['offset', 'gain', 'cross-axis', 'noise', 'self-test', 'magnetised'] as const;
export type Defect = (typeof DEFECTS)[number];

export interface UnitOptions {
  /** Takes the place of the serial as the seed of the truth. */
  seed?: Seed;
  /** In a world that has lots, the seed of what its units have in common. */
  lot?: Seed;
  defect?: Defect;
  population?: Population;
  /** Takes the place of the truth: the reading, in g and the product's axes, for a gravity vector. */
  replay?: (gravity: Vec3) => Vec3;
}

/** A vector's component along a heading. */
const ALONG: Record<Mounting['x'], (g: Vec3) => number> = {
  forward: (g) => g[0],
  back: (g) => -g[0],
  right: (g) => g[1],
  left: (g) => -g[1],
  down: (g) => g[2],
  up: (g) => -g[2],
};

export class SimulatedUnit {
  readonly truth: Truth;
  readonly iron: Iron;
  /** A reading in g and the product's axes, as the chip gives it in its own. */
  readonly asRead: (reading: Vec3) => Vec3;
  readonly element: Element;
  readonly sensor: SimulatedSensor;
  readonly memory: SimulatedM24 | SimulatedMtp | null;
  /** The parts on the unit's I²C bus. */
  targets: Target[];

  /** The seed fixes what the unit is. Its noise comes from `chance`, so that a retest does not repeat it. */
  constructor(
    { sensor, store, mounting }: Product,
    seed: Seed,
    surroundings: Surroundings,
    clock: Clock,
    chance: Random,
    { defect, replay, lot = '', ...options }: UnitOptions = {},
  ) {
    const random = new Random('unit', options.seed ?? seed);
    const pulses = sensor.part === 'text' && sensor.reading.startsWith('pulse');
    const { world } = surroundings;
    const cubicMg = Math.hypot(world.units.cubicMg, world.lots?.cubicMg ?? 0);
    // A tilt sensor's curve bends by far more than an accelerometer's in any world.
    const own = pulses ? { ...DUTY_CYCLE_UNITS, cubicMg } : mounting ? undefined : TYPICAL_UNITS;
    const population = options.population ?? own;
    const truth = (this.truth = drawUnit(world, lot, random, population));
    // A sensor with fewer than three axes has its defect where it can be seen.
    const drawn = random.pick([0, 1, 2]);
    const axis = sensor.part === 'text' ? 0 : drawn;
    if (defect === 'offset') truth.offset[axis] = random.pick([-1, 1]) * (pulses ? 1.5 : 0.17);
    if (defect === 'gain') truth.response[axis][axis] = random.pick(pulses ? [0.75, 1.25] : [0.87, 1.13]);
    if (defect === 'cross-axis') truth.response[axis][(axis + 1) % 3] += 0.1;
    if (defect === 'noise') truth.noiseFactor = 3.5;
    const selfTestFactor = (1 + random.normal(0.08)) * Number(defect !== 'self-test');
    this.iron = drawIron(random);
    if (defect === 'magnetised') this.iron.hardUt[axis] = 260;

    const inChip = (vector: Vec3, sign: number): Vec3 =>
      vec3((channel) => (mounting ? sign * ALONG[mounting[AXES[channel]]](vector) : 0));
    // A chip's axis reads +1 g when it points up, against gravity.
    this.asRead = (reading) => inChip(reading, -1);
    const senseAt = (ms: number): Vec3 => {
      const gravity = surroundings.gravityAt(ms);
      if (!mounting) return [respondToTilt(truth, anglesOf(gravity).rollDeg * RAD_PER_DEG), 0, 0];
      return this.asRead(replay?.(gravity) ?? respond(truth, gravity, surroundings.temperatureAt(ms)));
    };
    const fieldAt = (ms: number): Vec3 => inChip(respondToField(this.iron, surroundings.fieldAt(ms)), 1);
    const noises = AXES.map(() => new Noise(world, chance));
    const noiseAt = (ms: number, channel: number): number => truth.noiseFactor * noises[channel].next(ms);
    this.element = { senseAt, fieldAt, noiseAt, selfTestFactor };
    this.sensor = simulateSensor(sensor, this.element, clock, chance);
    this.memory =
      store &&
      (store.part === 'module-mtp'
        ? new SimulatedMtp(moduleCells(), clock, chance)
        : new SimulatedM24(store, clock, chance));
    this.targets = [...this.sensor.targets, ...(this.memory instanceof SimulatedM24 ? [this.memory] : [])];
  }

  powerCycle(): void {
    this.sensor.powerCycle();
    this.memory?.powerCycle();
  }
}
