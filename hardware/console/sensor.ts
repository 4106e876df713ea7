import { z } from 'zod';
import { phrase } from '@/lib/language/phrase';
import { SpokenError } from '@/lib/language/spoken';
import { scaleOfCounts, type Samples, type Sensor, type SensorScale } from '../sensors/sensor';
import type { UnitConsole } from './console';

export const consoleSensorSchema = z.strictObject({
  part: z.literal('console'),
  axes: z
    .enum(['product', 'chip'])
    .describe("In the product's axes, lying flat reads +1 g on z and the mounting is not used."),
  countsPerG: z.number().min(16).max(1e8),
  rangeG: z.number().min(1.2).max(400),
  rateHz: z.number().min(10).max(400),
});
export type ConsoleSensorSettings = z.infer<typeof consoleSensorSchema>;

export const consoleScale = (settings: ConsoleSensorSettings): SensorScale => ({
  ...scaleOfCounts(settings),
  pollMs: 20,
});

/** A sensor that the unit's own controller reads. */
export class ConsoleSensor implements Sensor {
  readonly showsSwaps = true;
  private started = false;

  constructor(private readonly unit: UnitConsole) {}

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
    return this.unit.takeSamples();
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
