import { RAD_PER_DEG } from '@/lib/calibration/maths/vector';
import type { Clock } from '@/lib/core/clock';
import { SimulatedAds1115 } from '../instruments/ads1115';
import type { UnitOptions } from '../unit';
import type { Target } from '../wire';
import { Random, type Seed } from '../world/random';
import type { Surroundings } from '../world/surroundings';
import { cell, SimulatedMtp, type Cell } from './mtp';

// Melexis publishes no formula for the codes. These steps, signs and spreads are the simulator's own, and the station
// must not depend on them.
const ROUGH_STEP = 1.3;
const FINE_STEP = 0.012;
const OFFSET_STEP = 0.009;
const DELIVERED = 3 | (16 << 3);
const CLAMP = [0.03, 0.97];

interface Channel {
  /** At the delivered codes, as shares of the supply. */
  amplitude: number;
  offset: number;
  phaseRad: number;
}

/** An MLX90381 under a magnet, with the ADS1115 that reads its outputs. OUT1 follows X and OUT2 follows Y. */
export class SimulatedAngleUnit {
  readonly memory: SimulatedMtp;
  readonly channels: Channel[];
  targets: Target[];

  constructor(
    adcAddress: number,
    seed: Seed,
    surroundings: Surroundings,
    clock: Clock,
    chance: Random,
    { seed: chosen, defect }: UnitOptions = {},
  ) {
    const random = new Random('angle unit', chosen ?? seed);
    const field = 0.3 * Math.exp(random.normal(0.2));
    const channel = (): Channel => ({
      amplitude: field * (1 + random.normal(0.05)),
      offset: random.normal(0.015),
      phaseRad: random.normal(0.25 * RAD_PER_DEG),
    });
    this.channels = [channel(), channel()];
    if (defect === 'offset') this.channels[0].offset = 0.1;
    if (defect === 'gain') this.channels[1].amplitude = 0.08;
    if (defect === 'cross-axis' || defect === 'self-test') this.channels[1].phaseRad = 5 * RAD_PER_DEG;
    const noise = defect === 'noise' ? 0.005 : 0.0004;

    const customer = [
      cell(0x0fff, DELIVERED),
      cell(0x0fff, DELIVERED),
      cell(0x00ff, DELIVERED),
      cell(0x003f, 0x0004),
      cell(0x001f, 0x0c),
      cell(0x001f, 0x02),
      cell(0x0003),
      cell(0x000f, 0x7),
    ];
    // The factory's words hold the chip id, which belongs to the piece, whatever its truth is drawn from.
    const piece = new Random('piece', seed);
    const factory = Array.from({ length: 8 }, () => cell(null, Math.floor(0x10000 * piece.uniform())));
    const outputAt = (pin: number, ms: number): number => {
      const { amplitude, offset } = this.response(pin, this.memory.registers[pin]);
      const level =
        0.5 +
        offset +
        amplitude * Math.cos(surroundings.magnetRadAt(ms) - (pin * Math.PI) / 2 + this.channels[pin].phaseRad);
      return Math.min(CLAMP[1], Math.max(CLAMP[0], level));
    };
    const cells = new Map([...customer, ...factory].map((one, i): [number, Cell] => [2 * i, one]));
    this.memory = new SimulatedMtp(cells, clock, chance, (pin, ms) => outputAt(pin, ms) > 0.5);

    const supplyV = 3.3 + random.normal(0.03);
    const voltsAt = (input: number, ms: number): number => {
      const driven = this.memory.pins === 'outputs' && !this.memory.dead;
      return supplyV * (input === 2 ? 1 : (input < 2 && driven ? outputAt(input, ms) : 0) + chance.normal(noise));
    };
    this.targets = [new SimulatedAds1115(adcAddress, voltsAt, clock)];
  }

  /** The true amplitude and offset of an output for one word of codes. The offset code is two's complement. */
  response(pin: number, word: number): { amplitude: number; offset: number } {
    const gain = ROUGH_STEP ** ((word & 7) - 3) * (1 + FINE_STEP * (((word >> 3) & 31) - 16));
    const { amplitude, offset } = this.channels[pin];
    return { amplitude: amplitude * gain, offset: offset * (0.8 + 0.2 * gain) - OFFSET_STEP * ((word << 20) >> 28) };
  }

  powerCycle(): void {
    this.memory.powerCycle();
  }
}
