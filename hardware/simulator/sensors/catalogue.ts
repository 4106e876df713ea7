import type { Clock } from '@/lib/core/clock';
import type { SensorSettings } from '../../sensors/catalogue';
import type { Random } from '../world/random';
import { SimulatedAdxl345 } from './adxl345';
import { SimulatedAdxl355 } from './adxl355';
import { SimulatedAnalogSensor } from './analog';
import { SimulatedDescribed } from './described';
import type { Element, SimulatedSensor } from './element';
import { SimulatedIcm42688 } from './icm42688';
import { SimulatedLis331 } from './lis331';
import { SimulatedMma845x } from './mma845x';
import { SimulatedTextSensor } from './text';

type Simulator<Settings> = new (settings: Settings, element: Element, clock: Clock, random: Random) => SimulatedSensor;

/** A plug-in's sensor has no simulated part. */
class Absent implements SimulatedSensor {
  fault = null;
  targets = [];
  powerCycle(): void {}
}

/** A console is the whole unit's, so the unit makes it. */
type OwnSettings = Exclude<SensorSettings, { part: 'console' }>;

const SIMULATORS: { [Part in OwnSettings['part']]: Simulator<SensorSettings & { part: Part }> } = {
  mma8451q: SimulatedMma845x,
  mma8452q: SimulatedMma845x,
  mma8453q: SimulatedMma845x,
  fxos8700cq: SimulatedMma845x,
  lis331dlh: SimulatedLis331,
  adxl345: SimulatedAdxl345,
  mma7360l: SimulatedAnalogSensor,
  mma7260q: SimulatedAnalogSensor,
  'haam-326b': SimulatedAnalogSensor,
  text: SimulatedTextSensor,
  described: SimulatedDescribed,
  plugin: Absent,
};

/** These have ways of their own, whatever a description of that name says. */
const KNOWN_PARTS = new Map<string, typeof SimulatedDescribed>([
  ['icm42688p', SimulatedIcm42688],
  ['adxl355', SimulatedAdxl355],
]);

export function simulateSensor(settings: OwnSettings, element: Element, clock: Clock, random: Random): SimulatedSensor {
  const known = settings.part === 'described' && KNOWN_PARTS.get(settings.description.name);
  return new ((known || SIMULATORS[settings.part]) as Simulator<SensorSettings>)(settings, element, clock, random);
}
