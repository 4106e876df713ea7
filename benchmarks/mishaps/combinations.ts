import { sensorTraits } from '@/hardware/sensors/catalogue';
import { m24Schema } from '@/hardware/stores/m24';
import { BUILT_IN_RECIPES, builtInRecipe } from '@/lib/recipes/built-in';
import { DESCRIBED_RECIPES, IMU_RECIPES } from '@/lib/recipes/current-sensors';
import { recipeSchema } from '@/lib/recipes/problems';
import { canLock, type AnyRecipe, type Recipe } from '@/lib/recipes/recipe';
import { OWN_COMMANDS, OWN_STRUCT } from '../examples';

const recipe = (name: string): Recipe => builtInRecipe(name) as Recipe;
const cube = recipe('mma8451-cube');
const analog = recipe('mma7360-analog');
const dutyCycle = recipe('adxl202-duty-cycle');
const thermal = recipe('mma8451-thermal');

const withSensor = (base: Recipe, change: object): Recipe => ({ ...base, sensor: { ...base.sensor, ...change } });
const withModel = (
  base: Recipe,
  model: Recipe['fit']['model'],
  unmodelledMg: number = base.fit.unmodelledMg,
): Recipe => ({
  ...base,
  name: `${base.name} ${model}`,
  fit: { ...base.fit, model, unmodelledMg },
});
const inRolledJig = (base: Recipe): Recipe => ({
  ...base,
  name: `${base.name} rolled`,
  poses:
    base.poses.kind === 'fixture' ? { ...base.poses, jig: { sizeMm: [30, 20, 10], connectorMm: null } } : base.poses,
});
/** For a model that leaves much of a unit's error in it. */
const loosened = (base: Recipe): Recipe => ({
  ...base,
  limits: { ...base.limits, checkLengthMg: 80, checkAngleDeg: 6, worstErrorMg: 100 },
});

const printing = { ...dutyCycle.sensor, prefix: '', numbersPerLine: 3, columns: [1, 2, 3] };
const noSelfTest: Recipe = { ...cube, limits: { ...cube.limits, selfTestMg: null } };

export const CONSOLE_IMU: Recipe = withSensor(
  { ...recipe('console-cube'), name: 'console-imu', gyro: IMU_RECIPES[0].gyro },
  { gyro: { countsPerDps: 32.768, rangeDps: 1000 } },
);

/** A recipe for each part and each way of reading it, for its sensor, its captures and the limits of the part. */
const SENSORS: Recipe[] = [
  ...['mma8451-cube', 'fxos8700-compass', 'lis331-faces', 'adxl345-cube', 'console-cube'].map(recipe),
  ...DESCRIBED_RECIPES,
  ...IMU_RECIPES,
  CONSOLE_IMU,
  withSensor(cube, { part: 'mma8452q' }),
  withSensor(
    { ...recipe('lis331-faces'), sensor: cube.sensor, limits: { ...cube.limits, noiseMg: 3 } },
    { part: 'mma8453q' },
  ),
  ...['mma7360l', 'mma7260q', 'haam-326b'].map((part) => withSensor(analog, { part })),
  withSensor(noSelfTest, { ...printing, reading: 'counts', zero: 0, perG: 4096, range: [-8191, 8191] }),
  withSensor(analog, { ...printing, reading: 'volts', zero: 1.65, perG: 0.8, range: [0.05, 3.25] }),
  dutyCycle,
  withSensor(dutyCycle, { reading: 'pulse-widths', numbersPerLine: 3, columns: [1, 2, 3] }),
].map((one) => {
  const { address, rangeG, oversampling, lowNoise, ...text } = one.sensor as Record<string, unknown>;
  return text.part === 'text' ? { ...one, sensor: text as Recipe['sensor'] } : one;
});

/** Every built-in way of posing and fitting, and every model that no built-in recipe has. */
const PROCEDURES: Recipe[] = [
  ...BUILT_IN_RECIPES.filter((one) => one.kind === 'accelerometer').filter(
    ({ name }) =>
      !/^(module-mtp|adxl345|mma7360|console)/.test(name) &&
      ![...DESCRIBED_RECIPES, ...IMU_RECIPES].some((one) => one.name === name),
  ),
  OWN_STRUCT,
  ...['mma8451-cube', 'lis331-faces'].map(recipe).map(inRolledJig),
  { ...thermal, name: 'own thermometer', thermal: thermal.thermal && { ...thermal.thermal, thermometer: 'sensor' } },
  withModel(cube, 'cubic15'),
  loosened(withModel(cube, 'linear6', 5)),
  loosened(withModel(recipe('mma8451-jig-free'), 'ellipsoid7', 3)),
  loosened(withModel(recipe('mma8451-jig-free'), 'sphere4', 10)),
  ...(['linear', 'piecewise'] as const).map((kind) => ({
    ...thermal,
    name: `${thermal.name} ${kind}`,
    thermal: thermal.thermal && { ...thermal.thermal, kind, ...(kind === 'linear' && { setpointsC: [25, 60] }) },
  })),
];

const STORES: Recipe['store'][] = [
  null,
  recipe('module-mtp').store,
  ...m24Schema.shape.part.options.map((part) => ({ part, address: '0x50' as const })),
  // One address byte, with and without bits in the part's own address; and two, with and without.
  ...(['24c02', '24c16', '24c32', '24cm01'] as const).map((part) => ({ part, address: '0x50', offset: 20, markAt: 4 })),
  recipe('console-cube').store,
  ...[OWN_COMMANDS.store]
    .filter((store) => store?.part === 'commands')
    .flatMap((store) => [
      { ...store, bytes: 256 },
      { ...store, bytes: 256, id: null, markAt: 248 },
    ]),
];

function combine(procedure: Recipe, { sensor, capture, limits, gyro }: Recipe, store: Recipe['store']): Recipe {
  const { selfTestMg, noiseMg, offsetMg, gainPercent } = limits;
  // A fall is over in a moment, so it keeps its own short capture, and the highest rate that it asks of a digital part.
  const falls = procedure.poses.kind === 'fall';
  const reading =
    'reading' in sensor ? sensor.reading : sensorTraits(sensor).title.toLowerCase() + (gyro ? ' imu' : '');
  return {
    ...procedure,
    description: `${procedure.name}, ${reading}, ${store?.part ?? 'no store'}`,
    sensor: falls && 'rateHz' in sensor ? ({ ...sensor, rateHz: 400 } as Recipe['sensor']) : sensor,
    store,
    gyro,
    // The shorter the serial, the more stores have room for the block.
    serial: { ...procedure.serial, maxLength: 16 },
    capture: {
      ...(falls ? procedure.capture : capture),
      toleranceDeg: Math.min(capture.toleranceDeg, procedure.capture.toleranceDeg),
    },
    limits: { ...procedure.limits, selfTestMg, noiseMg, offsetMg, gainPercent },
  };
}

/** Every procedure with every sensor and store. The schema does not allow them all. */
export const crossings = (): Recipe[] =>
  PROCEDURES.flatMap((procedure) =>
    SENSORS.flatMap((sensor) => STORES.map((store) => combine(procedure, sensor, store))),
  ).map((one, i) => {
    const lockPolicy = one.store && !canLock(one) ? 'never' : i % 5 === 0 ? 'confirm' : 'automatic';
    return { ...one, name: `trial-${i}`, lockPolicy };
  });

/** The built-in recipes, and then each crossing that the schema allows. Asking it takes half a minute. */
export const combinations = (): AnyRecipe[] => [
  ...BUILT_IN_RECIPES,
  ...crossings().flatMap((one) => recipeSchema.safeParse(one).data ?? []),
];
