import { z } from 'zod';
import type { Pins } from './adapters/adapter';
import type { I2cBus } from './bus';
import type { UnitConsole } from './console/console';
import type { Ads1115 } from './instruments/ads1115';
import type { PluginSensorSettings, PluginStoreSettings } from './plugins/settings';
import type { LinePort, Sensor } from './sensors/sensor';
import type { Store } from './stores/store';
import type { ToolStoreSettings } from './stores/tool/settings';

/** The ways that a socket has to a unit. Each driver takes the one that it needs. */
export interface UnitWiring {
  bus: I2cBus;
  adc(): Ads1115;
  pins(): Pins;
  openLines(baudRate: number): Promise<LinePort>;
  /** The same for a unit's sensor and its store. */
  console(): UnitConsole;
  /** Given, and not imported, because pages load the catalogues for their schemas. */
  pluginSensor(settings: PluginSensorSettings): Sensor;
  pluginStore(settings: PluginStoreSettings): Store;
  toolStore(settings: ToolStoreSettings): Store;
}

export type Way = 'bus' | 'adc' | 'pins' | 'openLines' | 'tool';

/** Finds the family of a catalogue whose schema names a part. */
export function familiesByPart<Family>(
  families: readonly { schema: z.ZodObject }[],
): (settings: { part: string }) => Family {
  const partsOf = ({ shape: { part } }: z.ZodObject): unknown[] =>
    part instanceof z.ZodEnum ? part.options : [part.value];
  const byPart = new Map(families.flatMap((family) => partsOf(family.schema).map((part) => [part, family])));
  return ({ part }) => byPart.get(part) as Family;
}
