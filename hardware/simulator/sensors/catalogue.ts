import type { Clock } from '@/lib/clock';
import type { SensorSettings } from '../../sensors/catalogue';
import type { Random } from '../world/random';
import { SimulatedAdxl345 } from './adxl345';
import { SimulatedAnalogSensor } from './analog';
import { SimulatedDescribed } from './described';
import type { Element, SimulatedSensor } from './element';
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

export const simulateSensor = (
  settings: OwnSettings,
  element: Element,
  clock: Clock,
  random: Random,
): SimulatedSensor => new (SIMULATORS[settings.part] as Simulator<SensorSettings>)(settings, element, clock, random);
