import { Plugins } from '@/hardware/plugins/plugins';
import { sensorScale } from '@/hardware/sensors/catalogue';
import type { AnyProduct } from '@/hardware/simulator/bench';
import { definePlugin } from '@/lib/plugin';
import { builtInRecipe } from '@/lib/recipes/built-in';
import type { AnyRecipe, Recipe } from '@/lib/recipes/recipe';
import { OWN_COMMANDS } from '../examples';

// What the trial's plants make. Together they have every kind of store and every procedure. Captures are short and limits
// are wide, because the trial is about what happens to a unit, and not about how well it is fitted.

export interface Product {
  name: string;
  /** How often it is drawn. Those that take long to simulate are drawn less often. */
  weight: number;
  recipe: AnyRecipe;
  /** How its units are built, where that is not as the recipe says. */
  built?: AnyProduct;
  /** It gives a chip id. */
  hasId?: boolean;
  /** Nothing shows a swap but the empty socket. */
  blind?: boolean;
  automated?: boolean;
}

const SAMPLES = 25;

const builtIn = (name: string): Recipe => builtInRecipe(name) as Recipe;

function quick(base: Recipe, change: Partial<Recipe> = {}): Recipe {
  const { capture, limits, serial } = base;
  return {
    ...base,
    serial: { ...serial, maxLength: 16 },
    capture: {
      ...capture,
      seconds: SAMPLES / sensorScale(base.sensor).rateHz,
      targetMg: null,
      stillness: { scatterMg: 9, driftMg: 9 },
    },
    limits: { ...limits, noiseMg: 12, crossAxisPercent: 5, checkLengthMg: 60, checkAngleDeg: 4, worstErrorMg: 150 },
    ...change,
  };
}

const { poses } = builtIn('mma8451-tetrahedron');
const onJig = (name: string, change: Partial<Recipe> = {}): Recipe => quick(builtIn(name), { poses, ...change });

const thermal: Recipe['thermal'] = {
  kind: 'linear',
  setpointsC: [25, 55],
  thermometer: 'socket',
  toleranceC: 5,
  stableWithinC: 2,
  stableSeconds: 2,
  offsetDriftMgPerC: 5,
  gainDriftPercentPerC: 0.5,
  mountingDriftDeg: 2,
};
const m24: Recipe['store'] = { part: 'm24m01-d', address: '0x50' };
const eeprom: Recipe['store'] = { part: '24c32', address: '0x50', offset: 32, markAt: null };
const commands = OWN_COMMANDS.store?.part === 'commands' ? { ...OWN_COMMANDS.store, bytes: 256 } : null;
const otp: Recipe['store'] = {
  part: 'tool',
  tool: 'probe',
  base: '0x1000',
  bytes: 128,
  writeOnce: true,
  lockHides: false,
};
const imu = builtIn('lsm6dso-imu');

export const PRODUCTS: Product[] = [
  { name: 'identification page', weight: 16, recipe: onJig('mma8451-cube') },
  { name: 'thermal', weight: 14, recipe: onJig('mma8451-cube', { thermal }) },
  { name: 'thermal, in a chamber', weight: 2, recipe: onJig('mma8451-cube', { thermal }), automated: true },
  { name: 'keyed MTP', weight: 6, recipe: onJig('module-mtp') },
  { name: 'keyed MTP, thermal', weight: 2, recipe: onJig('module-mtp', { thermal }) },
  { name: 'plain EEPROM', weight: 5, recipe: onJig('mma8451-cube', { store: eeprom, lockPolicy: 'never' }) },
  { name: 'no store', weight: 8, recipe: onJig('mma8451-cube', { store: null }) },
  { name: 'console', weight: 8, recipe: onJig('console-cube'), hasId: true },
  { name: 'console, thermal', weight: 3, recipe: onJig('console-cube', { thermal }), hasId: true },
  { name: 'console, no store', weight: 5, recipe: onJig('console-cube', { store: null }), hasId: true },
  { name: 'commands, with an id', weight: 4, recipe: quick(OWN_COMMANDS, { poses, store: commands }), hasId: true },
  {
    name: 'commands, with a mark',
    weight: 4,
    recipe: quick(OWN_COMMANDS, { poses, store: commands && { ...commands, id: null, markAt: 248 } }),
  },
  {
    name: 'plug-in store',
    weight: 4,
    recipe: onJig('console-cube', {
      store: { part: 'plugin', name: 'paged', options: {}, address: '0x50', bytes: 128, locks: false, markAt: null },
      lockPolicy: 'never',
    }),
    built: { ...builtIn('console-cube'), store: { ...eeprom, offset: 0 } },
    hasId: true,
  },
  { name: "a vendor's tool", weight: 5, recipe: onJig('console-cube', { store: otp }), hasId: true },
  { name: 'analog, with a mark', weight: 3, recipe: onJig('mma7360-analog', { store: m24 }) },
  { name: 'angle sensor', weight: 4, recipe: builtInRecipe('mlx90381'), hasId: true },
  { name: 'jig-free', weight: 2, recipe: quick(builtIn('mma8451-jig-free')) },
  {
    name: 'IMU',
    weight: 1,
    recipe: onJig('lsm6dso-imu', { gyro: imu.gyro && { ...imu.gyro, fit: 'bias', noiseDps: 1 } }),
  },
  { name: 'compass', weight: 1, recipe: quick(builtIn('fxos8700-compass')) },
  { name: 'free fall', weight: 1, recipe: builtInRecipe('mma8451-offset-fall') },
  { name: 'tilt', weight: 1, recipe: builtInRecipe('electrolytic-tilt'), blind: true },
];

const PAGE_BYTES = 32;
const WRITE_MS = 6;

/** A user's own driver for an EEPROM. */
const paged = definePlugin({
  name: 'paged',
  deadlineMs: 60_000,
  stores: {
    paged: ({ bus, address, sleep }) => ({
      async read(offset, count) {
        const bytes = new Uint8Array(count);
        for (let at = 0; at < count; at += PAGE_BYTES)
          bytes.set(await bus.read(Number(address), [0, offset + at], Math.min(PAGE_BYTES, count - at)), at);
        return bytes;
      },
      async write(offset, bytes) {
        for (let at = 0; at < bytes.length; at += PAGE_BYTES) {
          await bus.write(Number(address), [0, offset + at, ...bytes.subarray(at, at + PAGE_BYTES)]);
          await sleep(WRITE_MS);
        }
      },
    }),
  },
});

export const PLUGINS = new Plugins([{ plugin: paged, settings: {}, folder: '' }]);
