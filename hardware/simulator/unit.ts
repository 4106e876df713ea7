import { anglesOf } from '@/lib/calibration/fixtures/pose-sets';
import { permutationMatrix, type Mounting } from '@/lib/calibration/frames';
import { AXES, RAD_PER_DEG, scale, transform, transpose, vec3, type Vec3 } from '@/lib/calibration/maths/vector';
import type { Clock } from '@/lib/core/clock';
import type { SensorSettings } from '../sensors/catalogue';
import type { StoreSettings } from '../stores/catalogue';
import { inHex } from '../stores/store';
import { SimulatedConsole } from './console';
import type { SimulatedAdapter } from './port';
import { simulateSensor } from './sensors/catalogue';
import type { Element, SimulatedSensor } from './sensors/element';
import { Noise } from './sensors/noise';
import { simulateMemory, type SimulatedMemory } from './stores/catalogue';
import { SimulatedCommands } from './stores/commands';
import { SimulatedEeprom } from './stores/eeprom';
import { SimulatedFlash } from './stores/flash';
import { SimulatedM24 } from './stores/m24';
import type { Target } from './wire';
import { drawGyro, respondToTurn, type GyroTruth } from './world/gyro-truth';
import { Random, type Seed } from './world/random';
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
import { drawUnit } from './world/world';

/** How a product is built. A recipe has all of it. With no mounting, it is a tilt sensor, which feels roll alone. */
export interface Product {
  sensor: SensorSettings;
  store: StoreSettings | null;
  mounting?: Mounting;
}

/** Faults of manufacture, each of which a recipe's limits must catch. */
export const DEFECTS = [
  'offset',
  'gain',
  'cross-axis',
  'noise',
  'self-test',
  'magnetised',
  'gyro-bias',
  'gyro-gain',
] as const;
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
  /** Takes the place of the truth, the turning and the noise: a recording's reading at each time, in the same axes. */
  samples?: (ms: number) => Vec3;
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

const THERMOMETER_ERROR_C = 5;

/** A controller may turn a reading into the product's axes, and a chip may give its own in another order. */
function asGiven(sensor: SensorSettings, inProduct: Vec3, inChip: Vec3): Vec3 {
  if (sensor.part === 'console' && sensor.axes === 'product') return inProduct;
  const axes = sensor.part === 'described' && sensor.description.data.axes;
  return axes ? transform(transpose(permutationMatrix(axes)), inChip) : inChip;
}

export class SimulatedUnit {
  readonly truth: Truth;
  readonly chipId: string;
  readonly iron: Iron;
  readonly gyro: GyroTruth;
  /** A reading in g and the product's axes, as the chip gives it in its own. */
  readonly asRead: (reading: Vec3) => Vec3;
  readonly element: Element;
  readonly sensor: SimulatedSensor;
  readonly memory: SimulatedMemory | null;
  /** What is on its serial port. */
  readonly talker: (SimulatedAdapter & { powerCycle?(): void }) | undefined;
  /** How far out its sensor's own thermometer is. */
  readonly thermometerErrorC: number;
  /** The parts on the unit's I²C bus. */
  targets: Target[];

  /** The seed fixes what the unit is. Its noise comes from `chance`, so that a retest does not repeat it. */
  constructor(
    { sensor, store, mounting }: Product,
    seed: Seed,
    surroundings: Surroundings,
    clock: Clock,
    chance: Random,
    { defect, replay, samples, lot = '', ...options }: UnitOptions = {},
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
    if (samples) truth.noiseFactor = 0;
    if (defect === 'noise') truth.noiseFactor = 3.5;
    const selfTestFactor = (1 + random.normal(0.08)) * Number(defect !== 'self-test');
    this.iron = drawIron(random);
    if (defect === 'magnetised') this.iron.hardUt[axis] = 260;
    const gyro = (this.gyro = drawGyro(new Random('gyro', options.seed ?? seed), truth, world));
    if (defect === 'gyro-bias') gyro.bias[0][axis] = 15 * RAD_PER_DEG;
    if (defect === 'gyro-gain') gyro.response[axis] = scale(gyro.response[axis], 1.09);

    const inChip = (vector: Vec3, sign: number): Vec3 =>
      vec3((channel) => (mounting ? sign * ALONG[mounting[AXES[channel]]](vector) : 0));
    // A chip's axis reads +1 g when it points up, against gravity.
    this.asRead = (reading) => asGiven(sensor, reading, inChip(reading, -1));
    const senseAt = (ms: number): Vec3 => {
      const gravity = surroundings.gravityAt(ms);
      if (!mounting) return [respondToTilt(truth, anglesOf(gravity).rollDeg * RAD_PER_DEG), 0, 0];
      return this.asRead(samples?.(ms) ?? replay?.(gravity) ?? respond(truth, gravity, surroundings.temperatureAt(ms)));
    };
    const fieldAt = (ms: number): Vec3 => inChip(respondToField(this.iron, surroundings.fieldAt(ms)), 1);
    const rateAt = (ms: number): Vec3 => {
      const { rate, gravity } = surroundings.turningAt(ms);
      const dps = scale(respondToTurn(gyro, rate, gravity, surroundings.temperatureAt(ms)), 1 / RAD_PER_DEG);
      return asGiven(sensor, dps, inChip(dps, 1));
    };
    const noises = [...AXES, ...AXES].map(() => new Noise(world, chance));
    const noiseAt = (ms: number, channel: number): number => truth.noiseFactor * noises[channel].next(ms);
    // These two belong to the piece, whatever its truth is drawn from.
    const piece = new Random('piece', seed);
    const chipId = (this.chipId = inHex(Uint8Array.from({ length: 12 }, () => 256 * piece.uniform())));
    this.thermometerErrorC = piece.normal(THERMOMETER_ERROR_C);
    const celsiusAt = (ms: number): number => surroundings.temperatureAt(ms) + this.thermometerErrorC;
    this.element = { senseAt, fieldAt, rateAt, celsiusAt, noiseAt, selfTestFactor, clockFactor: gyro.clockFactor };
    const part = sensor.part === 'console' ? null : simulateSensor(sensor, this.element, clock, chance);
    const memory = (this.memory = store && simulateMemory(store, clock, chance));
    const flash = memory instanceof SimulatedFlash ? memory : new SimulatedFlash(0, clock);
    const unitConsole = new SimulatedConsole(
      sensor.part === 'console' ? sensor : null,
      this.element,
      flash,
      chipId,
      clock,
    );
    this.sensor = part ?? unitConsole;
    if (store?.part === 'commands') this.talker = new SimulatedCommands(store, flash, chipId, part?.talker);
    else this.talker = !part || store?.part === 'console' ? unitConsole : part.talker;
    const onBus = memory instanceof SimulatedM24 || memory instanceof SimulatedEeprom;
    this.targets = [...this.sensor.targets, ...(onBus ? [memory] : [])];
  }

  powerCycle(): void {
    this.sensor.powerCycle();
    this.memory?.powerCycle();
    this.talker?.powerCycle?.();
  }
}
