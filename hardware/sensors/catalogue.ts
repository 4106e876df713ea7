import { z } from 'zod';
import { axesOf, permute, SAME_AXES, type Axes, type Mounting } from '@/lib/calibration/frames';
import { vec3 } from '@/lib/calibration/maths/vector';
import type { Clock } from '@/lib/core/clock';
import { consoleGyroScale, consoleScale, ConsoleSensor, consoleSensorSchema } from '../console/sensor';
import { pluginScale, pluginSensorSchema } from '../plugins/settings';
import { familiesByPart, type UnitWiring, type Way } from '../wiring';
import { analogScale, analogSchema, AnalogSensor } from './analog';
import { DescribedSensor } from './described/driver';
import { describedGyroScale, describedScale } from './described/mode';
import { adxl345Schema, asDescribed, describedSchema, lis331Schema } from './described/settings';
import { Mma845x, mma845xScale, mma845xSchema } from './mma845x';
import type { GyroScale, Sensor, SensorScale } from './sensor';
import { textScale, TextSensor, textSensorSchema } from './text';

/** What is known of a sensor without touching it. */
export interface SensorTraits {
  /** What messages call it. */
  title: string;
  needs: Way;
  selfTest: boolean;
  /** See `Sensor.showsSwaps`. */
  showsSwaps: boolean;
  thermometer: boolean;
}

interface Family<Settings> {
  scale(settings: Settings): SensorScale;
  gyro?(settings: Settings): GyroScale | null;
  traits(settings: Settings): Pick<SensorTraits, 'needs'> & Partial<SensorTraits>;
  create(wiring: UnitWiring, settings: Settings, clock: Clock): Sensor;
}

const family = <Schema extends z.ZodObject>(
  schema: Schema,
  rest: Family<z.infer<Schema>>,
): typeof rest & { schema: Schema } => ({ schema, ...rest });

const DESCRIBED: Family<Parameters<typeof asDescribed>[0]> = {
  scale: (settings) => describedScale(asDescribed(settings)),
  gyro: (settings) => describedGyroScale(asDescribed(settings)),
  traits(settings) {
    const { title, selfTest, thermometer } = asDescribed(settings).description;
    return { title, needs: 'bus', showsSwaps: true, selfTest: Boolean(selfTest), thermometer: Boolean(thermometer) };
  },
  create: (wiring, settings, clock) => new DescribedSensor(wiring, asDescribed(settings), clock),
};

const FAMILIES = [
  family(mma845xSchema, {
    scale: mma845xScale,
    traits: () => ({ needs: 'bus', showsSwaps: true, selfTest: true }),
    create: (...given) => new Mma845x(...given),
  }),
  family(describedSchema, DESCRIBED),
  family(lis331Schema, DESCRIBED),
  family(adxl345Schema, DESCRIBED),
  family(analogSchema, {
    scale: analogScale,
    traits: () => ({ needs: 'adc' }),
    create: (...given) => new AnalogSensor(...given),
  }),
  family(textSensorSchema, {
    scale: textScale,
    traits: () => ({ needs: 'openLines' }),
    create: (...given) => new TextSensor(...given),
  }),
  family(consoleSensorSchema, {
    scale: consoleScale,
    gyro: consoleGyroScale,
    traits: () => ({ needs: 'openLines', showsSwaps: true }),
    create: (wiring, { gyro }) => new ConsoleSensor(wiring.console(), Boolean(gyro)),
  }),
  family(pluginSensorSchema, {
    scale: pluginScale,
    traits: ({ name, address, selfTest, showsSwaps, thermometer }) => ({
      title: name,
      needs: address ? 'bus' : 'openLines',
      selfTest,
      showsSwaps,
      thermometer,
    }),
    create: (wiring, settings) => wiring.pluginSensor(settings),
  }),
] as const;
type Schema = (typeof FAMILIES)[number]['schema'];

export const sensorSettingsSchema = z.discriminatedUnion(
  'part',
  FAMILIES.map(({ schema }) => schema) as [Schema, ...Schema[]],
);
export type SensorSettings = z.infer<typeof sensorSettingsSchema>;

const familyOf = familiesByPart<Family<SensorSettings>>(FAMILIES);

const scales = new WeakMap<SensorSettings, SensorScale>();

/** It is asked for at every read of a sensor, so it is worked out once. Settings are never changed in place. */
export function sensorScale(settings: SensorSettings): SensorScale {
  const scale = scales.get(settings) ?? familyOf(settings).scale(settings);
  scales.set(settings, scale);
  return scale;
}

/** Null unless the settings turn a gyroscope on. */
export const gyroScale = (settings: SensorSettings): GyroScale | null => familyOf(settings).gyro?.(settings) ?? null;

export const sensorTraits = (settings: SensorSettings): SensorTraits => ({
  title: settings.part.toUpperCase(),
  selfTest: false,
  showsSwaps: false,
  thermometer: false,
  ...familyOf(settings).traits(settings),
});

export const sensorAddresses = (settings: SensorSettings): number[] =>
  'address' in settings && settings.address ? [Number(settings.address)] : [];

/** From a sensor's raw values to the product's axes. */
export function sensorAxes(settings: SensorSettings, mounting: Mounting): Axes {
  if (settings.part === 'console' && settings.axes === 'product') return SAME_AXES;
  const printed = (settings.part === 'described' && settings.description.data.axes) || SAME_AXES;
  return permute(axesOf(mounting), printed);
}

/** The same for a gyroscope, which reads along a chip's axes where its accelerometer reads against them. */
export function gyroAxes(settings: SensorSettings, mounting: Mounting): Axes {
  const axes = sensorAxes(settings, mounting);
  return settings.part === 'console' && settings.axes === 'product' ? axes : vec3((axis) => -axes[axis]);
}

export const createSensor = (wiring: UnitWiring, settings: SensorSettings, clock: Clock): Sensor =>
  familyOf(settings).create(wiring, settings, clock);
