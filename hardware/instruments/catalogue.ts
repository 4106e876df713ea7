import { z } from 'zod';
import type { Clock } from '@/lib/core/clock';
import type { Plugins } from '../plugins/plugins';
import { pluginChamber, pluginPositioner } from '../plugins/rig-parts';
import { pluginChamberSchema, pluginDeviceSchema, pluginThermometerSchema } from '../plugins/settings';
import { pluginThermometer } from '../plugins/unit-parts';
import type { LinkTo } from '../serial-link';
import type { UnitWiring } from '../wiring';
import type { Chamber } from './chamber';
import { Grbl } from './grbl';
import { grblSchema } from './grbl-settings';
import { Mlx90614, mlx90614Schema } from './mlx90614';
import { Mlx90614Pwm, mlx90614PwmSchema } from './mlx90614-pwm';
import type { Positioner } from './positioner';
import type { Thermometer } from './thermometer';
import { Tmp117, tmp117Schema } from './tmp117';
import { Watlow, watlowSchema } from './watlow';

export const thermometerSettingsSchema = z.discriminatedUnion('part', [
  tmp117Schema,
  mlx90614Schema,
  mlx90614PwmSchema,
  pluginThermometerSchema,
]);
export type ThermometerSettings = z.infer<typeof thermometerSettingsSchema>;

export const positionerSchema = z.discriminatedUnion('type', [grblSchema, pluginDeviceSchema]);
export const chamberSchema = z.discriminatedUnion('type', [watlowSchema, pluginChamberSchema]);

interface Ports {
  plugins: Plugins;
  linkTo?: LinkTo;
}

export function createThermometer(
  wiring: Pick<UnitWiring, 'bus' | 'openLines'> & Ports,
  settings: ThermometerSettings,
  clock: Clock,
): Thermometer {
  if (settings.part === 'plugin') return pluginThermometer(wiring, settings, clock);
  if (settings.part === 'tmp117') return new Tmp117(wiring, settings, clock);
  return settings.part === 'mlx90614'
    ? new Mlx90614(wiring, settings, clock)
    : new Mlx90614Pwm(wiring, settings, clock);
}

export const createPositioner = (
  { plugins, linkTo }: Ports,
  settings: z.infer<typeof positionerSchema>,
  clock: Clock,
): Positioner =>
  settings.type === 'plugin'
    ? pluginPositioner(plugins, settings, clock)
    : new Grbl(settings, clock, linkTo?.(settings.port) ?? {});

export const createChamber = (
  { plugins, linkTo }: Ports,
  settings: z.infer<typeof chamberSchema>,
  clock: Clock,
): Chamber =>
  settings.type === 'plugin'
    ? pluginChamber(plugins, settings, clock)
    : new Watlow(settings, clock, linkTo?.(settings.port) ?? {});
