import { z } from 'zod';
import { nameSchema, portSchema } from '@/lib/core/names';
import { scaleOfCounts, type SensorScale } from '../sensors/sensor';
import { markAtSchema } from '../stores/store';

// How recipes and rig files ask for a plug-in's parts. A recipe holds all that a record needs, so reports load no plug-in.

const MOST_OPTION_CHARACTERS = 4096;
export const MOST_PLUGINS = 16;

const options = z
  .record(z.string(), z.unknown())
  .refine(
    (given) => JSON.stringify(given).length <= MOST_OPTION_CHARACTERS,
    `must be under ${MOST_OPTION_CHARACTERS} characters`,
  )
  .default({});
const address = z
  .string()
  .refine(
    (text) => /^0x[0-7][0-9a-f]$/i.test(text) && Number(text) >= 0x08 && Number(text) <= 0x77,
    'must be from 0x08 to 0x77',
  )
  .nullable()
  .describe("Null for a part on the unit's serial port.");
const named = { name: nameSchema.describe('Of the part, in its plug-in.'), options };

export const pluginEntrySchema = z.strictObject({
  module: z
    .string()
    .min(1)
    .max(500)
    .describe("A path from the rig file's folder, or the name of a package installed there."),
  settings: options,
});
export type PluginEntry = z.infer<typeof pluginEntrySchema>;

export const pluginSensorSchema = z.strictObject({
  part: z.literal('plugin'),
  ...named,
  address,
  countsPerG: z.number().min(16).max(1e8),
  rangeG: z.number().min(1.2).max(400),
  rateHz: z.number().min(10).max(2000),
  selfTest: z.boolean().default(false),
  showsSwaps: z.boolean().default(false),
  thermometer: z.boolean().default(false),
});
export type PluginSensorSettings = z.infer<typeof pluginSensorSchema>;

export const pluginScale = (settings: PluginSensorSettings): SensorScale => ({
  ...scaleOfCounts(settings),
  pollMs: 400 / settings.rateHz,
});

export const pluginStoreSchema = z.strictObject({
  part: z.literal('plugin'),
  ...named,
  address,
  bytes: z.int().min(8).max(4096),
  locks: z.boolean(),
  markAt: markAtSchema,
});
export type PluginStoreSettings = z.infer<typeof pluginStoreSchema>;

export const pluginThermometerSchema = z.strictObject({
  part: z.literal('plugin'),
  ...named,
  address: address.default(null),
});
export type PluginThermometerSettings = z.infer<typeof pluginThermometerSchema>;

export const pluginDeviceSchema = z.strictObject({ type: z.literal('plugin'), ...named, port: portSchema });
export type PluginDeviceSettings = z.infer<typeof pluginDeviceSchema>;

export const pluginAdapterSchema = pluginDeviceSchema.extend({ speedKhz: z.literal([100, 400]).default(100) });
export type PluginAdapterSettings = z.infer<typeof pluginAdapterSchema>;

const celsius = z.number().min(-80).max(200);
export const pluginChamberSchema = pluginDeviceSchema
  .extend({
    minC: celsius,
    maxC: celsius,
    safeC: celsius.default(25),
    settleMinutes: z.number().min(1).max(1440).default(120),
  })
  .refine(({ minC, safeC, maxC }) => minC <= safeC && safeC <= maxC, 'safeC must lie between minC and maxC');
export type PluginChamberSettings = z.infer<typeof pluginChamberSchema>;
