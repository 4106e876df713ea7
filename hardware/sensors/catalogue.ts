import { z } from 'zod';
import type { Clock } from '@/lib/clock';
import type { I2cBus } from '../bus';
import type { Ads1115 } from '../instruments/ads1115';
import { Adxl345, adxl345Scale, adxl345Schema } from './adxl345';
import { analogScale, analogSchema, AnalogSensor } from './analog';
import { Lis331, lis331Scale, lis331Schema } from './lis331';
import { Mma845x, mma845xScale, mma845xSchema } from './mma845x';
import type { LinePort, Sensor, SensorScale } from './sensor';
import { textScale, TextSensor, textSensorSchema } from './text';

/** The ways that a socket has to a sensor. Each driver takes the one that it needs. */
export interface SensorWiring {
  bus: I2cBus;
  adc(): Ads1115;
  openLines(baudRate: number): Promise<LinePort>;
}

interface Family<Settings> {
  schema: z.ZodType<Settings>;
  scale(settings: Settings): SensorScale;
  Driver: new (wiring: SensorWiring, settings: Settings, clock: Clock) => Sensor;
  needs: keyof SensorWiring;
}

const FAMILIES = [
  { schema: mma845xSchema, scale: mma845xScale, Driver: Mma845x, needs: 'bus' },
  { schema: lis331Schema, scale: lis331Scale, Driver: Lis331, needs: 'bus' },
  { schema: adxl345Schema, scale: adxl345Scale, Driver: Adxl345, needs: 'bus' },
  { schema: analogSchema, scale: analogScale, Driver: AnalogSensor, needs: 'adc' },
  { schema: textSensorSchema, scale: textScale, Driver: TextSensor, needs: 'openLines' },
] as const;
type Schema = (typeof FAMILIES)[number]['schema'];

export const sensorSettingsSchema = z.discriminatedUnion(
  'part',
  FAMILIES.map(({ schema }) => schema) as [Schema, ...Schema[]],
);
export type SensorSettings = z.infer<typeof sensorSettingsSchema>;

const familyOf = ({ part }: SensorSettings): Family<SensorSettings> =>
  FAMILIES.find(({ schema }) =>
    ('options' in schema.shape.part ? schema.shape.part.options : [schema.shape.part.value]).some(
      (one) => one === part,
    ),
  ) as Family<SensorSettings>;

export const sensorScale = (settings: SensorSettings): SensorScale => familyOf(settings).scale(settings);

export const sensorNeeds = (settings: SensorSettings): keyof SensorWiring => familyOf(settings).needs;

export const hasSelfTest = (settings: SensorSettings): boolean => 'selfTest' in familyOf(settings).Driver.prototype;

export const createSensor = (wiring: SensorWiring, settings: SensorSettings, clock: Clock): Sensor =>
  new (familyOf(settings).Driver)(wiring, settings, clock);
