import { z } from 'zod';
import type { Clock } from '@/lib/clock';
import type { I2cBus } from '../bus';
import type { LinkTo } from '../serial-link';
import { Mlx90614, mlx90614Schema } from './mlx90614';
import { Mlx90614Pwm, mlx90614PwmSchema } from './mlx90614-pwm';
import type { Thermometer } from './thermometer';
import { Tmp117, tmp117Schema } from './tmp117';

export const thermometerSettingsSchema = z.discriminatedUnion('part', [
  tmp117Schema,
  mlx90614Schema,
  mlx90614PwmSchema,
]);
export type ThermometerSettings = z.infer<typeof thermometerSettingsSchema>;

type Wiring = { bus: I2cBus; linkTo?: LinkTo };
type Driver<Settings> = new (wiring: Wiring, settings: Settings, clock: Clock) => Thermometer;

const THERMOMETERS: { [Part in ThermometerSettings['part']]: Driver<ThermometerSettings & { part: Part }> } = {
  tmp117: Tmp117,
  mlx90614: Mlx90614,
  'mlx90614-pwm': Mlx90614Pwm,
};

export const createThermometer = (wiring: Wiring, settings: ThermometerSettings, clock: Clock): Thermometer =>
  new (THERMOMETERS[settings.part] as Driver<ThermometerSettings>)(wiring, settings, clock);
