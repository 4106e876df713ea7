import { pluginSensorSchema, pluginStoreSchema } from '@/hardware/plugins/settings';
import { commandsSchema } from '@/hardware/stores/commands';
import { UNSURVEYED } from '../calibration/fixtures/fixture';
import { POSE_SETS } from '../calibration/fixtures/pose-sets';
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
];
