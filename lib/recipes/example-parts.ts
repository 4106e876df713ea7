import { pluginSensorSchema, pluginStoreSchema } from '@/hardware/plugins/settings';
import { commandsSchema } from '@/hardware/stores/commands';
import { UNSURVEYED } from '../calibration/fixtures/fixture';
import { POSE_SETS } from '../calibration/fixtures/pose-sets';
import type { Vec3 } from '../calibration/maths/vector';
import { CUBE_RECIPE } from './mma8451';
import type { FixturePoses } from './predict';
import type { Recipe } from './recipe';

/** What the editor starts from, for the kinds of part that no built-in recipe has. */
export const EXAMPLE_PARTS: Partial<Recipe>[] = [
  { store: { part: '24c32', address: '0x50', offset: 0, markAt: null } },
  {
    store: commandsSchema.parse({
      part: 'commands',
      baudRate: 115_200,
      bytes: 128,
      id: { send: 'UID', answer: 'UID {id}' },
      read: { send: 'READ {offset} {count}', answer: 'DATA {hex}' },
      write: { send: 'WRITE {offset} {hex}', answer: 'OK' },
    }),
  },
  { store: { part: 'tool', tool: 'programmer', base: '0x10001080', bytes: 128, writeOnce: true, lockHides: false } },
  { store: pluginStoreSchema.parse({ part: 'plugin', name: 'my-store', address: '0x50', bytes: 256, locks: false }) },
  {
    sensor: pluginSensorSchema.parse({
      part: 'plugin',
      name: 'bmi270',
      address: '0x68',
      countsPerG: 16_384,
      rangeG: 2,
      rateHz: 100,
    }),
  },
  {
    sensor: {
      part: 'console',
      axes: 'product',
      countsPerG: 4096,
      rangeG: 2,
      rateHz: 100,
      gyro: { countsPerDps: 32.768, rangeDps: 1000 },
    },
  },
  {
    poses: {
      kind: 'fixture',
      set: 'own',
      angles: POSE_SETS.faces,
      checks: [],
      order: 'numbered',
      ...UNSURVEYED,
      jig: null,
    },
  },
  ...[null, [-15, 5, -2.5] as Vec3].map((connectorMm) => ({
    poses: { ...(CUBE_RECIPE.poses as FixturePoses), jig: { sizeMm: [30, 20, 10] as Vec3, connectorMm } },
  })),
  {
    fit: { ...CUBE_RECIPE.fit, lots: [{ lot: 'my-lot', cubicMg: [0, 0, 0], leftMg: CUBE_RECIPE.fit.nonLinearityMg }] },
  },
];
