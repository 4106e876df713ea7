import { z } from 'zod';
import { vec3 } from '@/lib/calibration/maths/vector';
import type { Clock } from '@/lib/core/clock';
import { fixed, phrase } from '@/lib/core/phrase';
import { SpokenError } from '@/lib/core/spoken';
import type { Ads1115 } from '../instruments/ads1115';
import type { Samples, Sensor, SensorScale } from './sensor';

/** In the most sensitive range. The outputs follow the supply, so 1 g is a share of it: 800 mV of 3.3 V, and 137 of 1024. */
const PERCENT_PER_G = { mma7360l: 80 / 3.3, mma7260q: 80 / 3.3, 'haam-326b': 13_700 / 1024 };
type Part = keyof typeof PERCENT_PER_G;

const SUPPLY_INPUT = 3;
const SUPPLY_V = [2.2, 3.7];
/** Four conversions a sample, at the 1 ms latency. */
const RATE_HZ = 40;
/** No output goes nearer to a rail. An open input reads there too. */
const RAIL_PERCENT = 3;

export const analogSchema = z.strictObject({ part: z.enum(Object.keys(PERCENT_PER_G) as [Part, ...Part[]]) });
export type AnalogSettings = z.infer<typeof analogSchema>;

export const analogScale = ({ part }: AnalogSettings): SensorScale => ({
  unit: '% of supply',
  zero: 50,
  perG: PERCENT_PER_G[part],
  range: [RAIL_PERCENT, 100 - RAIL_PERCENT],
  channels: 3,
  rateHz: RATE_HZ,
  pollMs: 0,
  coarseStep: 0,
});

/** X, Y and Z on AIN0 to AIN2 of the socket's ADC, each as a share of the unit's supply on AIN3. */
export class AnalogSensor implements Sensor {
  readonly showsSwaps = false;
  private readonly adc: Ads1115;

  constructor({ adc }: { adc(): Ads1115 }, _settings: AnalogSettings, _clock: Clock) {
    this.adc = adc();
  }

  /** The part has no id. Power is all that can be checked. */
  async identify(): Promise<void> {
    await this.supplyV('no-answer');
  }

  async start(): Promise<void> {}

  async read(): Promise<Samples> {
    const volts: number[] = [];
    for (const input of [0, 1, 2] as const) volts.push((await this.adc.convert(input)).volts);
    const supplyV = await this.supplyV('unit-changed');
    return { samples: [vec3((axis) => (100 * volts[axis]) / supplyV)], overrun: false };
  }

  async requireUndisturbed(): Promise<void> {
    await this.supplyV('unit-changed');
  }

  private async supplyV(code: 'no-answer' | 'unit-changed'): Promise<number> {
    const { volts } = await this.adc.convert(SUPPLY_INPUT);
    if (volts >= SUPPLY_V[0] && volts <= SUPPLY_V[1]) return volts;
    throw new SpokenError(
      code,
      phrase('sensor.unitSupplyReads', {
        volts: fixed(volts, 2),
        input: SUPPLY_INPUT,
        low: SUPPLY_V[0],
        high: SUPPLY_V[1],
      }),
    );
  }
}
