import { z } from 'zod';
import { phrase } from '@/lib/core/phrase';
import { SpokenError } from '@/lib/core/spoken';
import { offBeat, scaleOfCounts, type GyroScale, type Samples, type Sensor, type SensorScale } from '../sensors/sensor';
import type { UnitConsole } from './console';

export const consoleSensorSchema = z.strictObject({
  part: z.literal('console'),
  axes: z
    .enum(['product', 'chip'])
    .describe("In the product's axes, lying flat reads +1 g on z and the mounting is not used."),
  countsPerG: z.number().min(16).max(1e8),
  rangeG: z.number().min(1.2).max(400),
  rateHz: z.number().min(10).max(400),
  gyro: z
    .strictObject({ countsPerDps: z.number().min(0.01).max(1e6), rangeDps: z.number().min(100).max(20_000) })
    .nullish()
    .describe("Each sample goes on with a gyroscope's x, y and z, in the same axes."),
});
export type ConsoleSensorSettings = z.infer<typeof consoleSensorSchema>;

export function consoleScale(settings: ConsoleSensorSettings): SensorScale {
  const scale = { ...scaleOfCounts(settings), pollMs: 20 };
  return settings.gyro ? offBeat(scale) : scale;
}

export const consoleGyroScale = ({ gyro }: ConsoleSensorSettings): GyroScale | null =>
  gyro ? { countsPerDps: gyro.countsPerDps, top: Math.floor(0.998 * gyro.countsPerDps * gyro.rangeDps) } : null;

/** A sensor that the unit's own controller reads. */
export class ConsoleSensor implements Sensor {
  readonly showsSwaps = true;
  private started = false;

  constructor(
    private readonly unit: UnitConsole,
    private readonly hasGyro: boolean = false,
  ) {}

  async identify(): Promise<void> {
    await this.unit.identity();
  }

  async chipId(): Promise<string> {
    await this.unit.identity();
    return (await this.unit.askId()).chipId;
  }

  async start(): Promise<void> {
    await this.unit.ask('START', /^OK$/);
    this.started = true;
    this.unit.forgetSamples();
  }

  async read(): Promise<Samples> {
    const { samples, rates, overrun, skipped } = this.unit.takeSamples();
    if (!this.hasGyro) return { samples, overrun };
    if (rates.length < samples.length) throw new SpokenError('sensor', phrase('console.samplesHaveNoRates'));
    return { samples, rates, overrun, skipped };
  }

  async requireUndisturbed(): Promise<void> {
    const first = await this.unit.identity();
    const now = await this.unit.askId();
    if (now.chipId !== first.chipId) throw new SpokenError('unit-changed', phrase('store.chipIdChanged'));
    if (now.boot !== first.boot) throw new SpokenError('unit-changed', phrase('console.unitRestartedReset'));
  }

  /** The unit may be gone by now, and nothing depends on this. */
  async close(): Promise<void> {
    if (this.started) await this.unit.ask('STOP', /^OK$/, 1).catch(() => undefined);
  }
}
