import type { Angles, PoseSetName } from '../calibration/fixtures/pose-sets';
import { PlumblineError } from '../core/errors';
import type { AngleRecipe } from './angle-recipe';
import { DESCRIBED_RECIPES, IMU_RECIPES, overConsole } from './current-sensors';
import { CUBE_RECIPE as cube, onFixture } from './mma8451';
import { OTHER_SENSOR_RECIPES } from './other-sensors';
import type { AnyRecipe, Recipe } from './recipe';
import { ANY_SERIAL } from './serial';

export const DEFAULT_RECIPE = cube.name;

const thermal: Recipe['thermal'] = {
  kind: 'quadratic',
  setpointsC: [25, -10, 60],
  thermometer: 'socket',
  toleranceC: 5,
  stableWithinC: 0.2,
  stableSeconds: 60,
  offsetDriftMgPerC: 1,
  gainDriftPercentPerC: 0.05,
  mountingDriftDeg: 0.3,
};

/** Gain and mounting stay as they are, so the fit is told of their size and the limits leave room for them. */
const offsetOnly: Recipe = {
  ...cube,
  store: null,
  fit: { ...cube.fit, model: 'offset3', weighted: false, unmodelledMg: 20 },
  limits: { ...cube.limits, checkLengthMg: 80, checkAngleDeg: 6, worstErrorMg: 100 },
};

const jigFree: Recipe = {
  ...cube,
  name: 'mma8451-jig-free',
  description: 'MMA8451Q with no fixture: flat, then any fourteen well-spread poses',
  poses: { kind: 'free', count: 14, flatDeg: 0.05 },
  fit: { ...cube.fit, model: 'ellipsoid10' },
  // Lengths alone amplify non-linearity: at the usual 2.5 mg, a fifth of units state 9 to 14 mg.
  limits: { ...cube.limits, checkLengthMg: 3, checkAngleDeg: 0.5, worstErrorMg: 15 },
};

const mtp = { writeBudget: 3, disableDiagnostics: false };
const moduleMtp: Recipe['store'] = { part: 'module-mtp', ...mtp };

const mlx90381: AngleRecipe = {
  kind: 'angle',
  format: 1,
  name: 'mlx90381',
  description: 'MLX90381 angle sensor: gain and offset of its sine and cosine, trimmed while a magnet turns',
  store: {
    part: 'mlx90381',
    ...mtp,
    // The map is from one third-party source, so an engineer must confirm it before a real rig uses it.
    mapConfirmedBy: '',
    map: {
      RG_X: '00 2:0',
      FG_X: '00 7:3',
      VOQ_OUT1: '00 11:8',
      RG_Y: '02 2:0',
      FG_Y: '02 7:3',
      VOQ_OUT2: '02 11:8',
      RG_Z: '04 2:0',
      FG_Z: '04 7:3',
      AXIS_CH1: '06 1:0',
      AXIS_CH2: '06 3:2',
      PLATEZ: '06 5:4',
      TC: '08 4:0',
      FILT: '0A 4:0',
    },
  },
  serial: ANY_SERIAL,
  amplitudePercent: 38,
  limits: {
    outputOffsetPercent: 0.8,
    amplitudeErrorPercent: 2,
    mismatchPercent: 2,
    phaseDeg: 2,
    angleErrorDeg: 2.5,
    scatterPercent: 0.6,
  },
  lockPolicy: 'automatic',
  maxRetests: 2,
};

export const BUILT_IN_RECIPES: AnyRecipe[] = [
  {
    ...cube,
    name: 'mma8451-tetrahedron',
    description: 'MMA8451Q, 12 coefficients from the four tetrahedron poses: quickest, with no redundancy',
    poses: onFixture('tetrahedron', [0, 135], [-45, 15]),
    limits: { ...cube.limits, checkLengthMg: 25, checkAngleDeg: 2, worstErrorMg: 30 },
  },
  {
    ...cube,
    name: 'mma8451-octahedron',
    description: 'MMA8451Q, 12 coefficients from the six octahedron poses',
    poses: onFixture('octahedron', [15, 75], [-45, -30]),
    limits: { ...cube.limits, checkLengthMg: 15, checkAngleDeg: 1.8 },
  },
  cube,
  jigFree,
  {
    ...cube,
    name: 'mma8451-thermal',
    description: 'MMA8451Q, 36 coefficients from the cube poses at 25, -10 and 60 °C',
    thermal,
  },
  {
    ...cube,
    name: 'module-mtp',
    description: "A module's MMA8451Q, 12 coefficients into its controller's keyed MTP",
    store: moduleMtp,
  },
  {
    ...cube,
    name: 'module-mtp-thermal',
    description: 'The same module, 36 coefficients at 25, -10 and 60 °C',
    store: moduleMtp,
    thermal,
  },
  mlx90381,
  {
    ...offsetOnly,
    name: 'mma8451-offset-flat',
    description: 'MMA8451Q, offsets alone from one flat pose, recorded only',
    poses: onFixture('flat'),
  },
  {
    ...offsetOnly,
    name: 'mma8451-offset-faces',
    description: 'MMA8451Q, offsets alone from the six faces, recorded only',
    poses: onFixture('faces'),
    // Between opposite faces, gain and mounting cancel.
    fit: { ...offsetOnly.fit, unmodelledMg: 1 },
  },
  {
    ...offsetOnly,
    name: 'mma8451-offset-fall',
    description: 'MMA8451Q, offsets alone from a free fall, recorded only',
    sensor: {
      part: 'mma8451q',
      address: '0x1D',
      rangeG: 2,
      rateHz: 400,
      oversampling: 'high-resolution',
      lowNoise: true,
    },
    poses: { kind: 'fall' },
    capture: { ...cube.capture, seconds: 0.08, targetMg: null, stillness: { scatterMg: 8, driftMg: 6 } },
    fit: { ...offsetOnly.fit, unmodelledMg: 0.2 },
    limits: { ...offsetOnly.limits, noiseMg: 2.8 },
  },
  ...OTHER_SENSOR_RECIPES,
  ...DESCRIBED_RECIPES,
  ...IMU_RECIPES,
  overConsole(cube, 'console-cube', 'A unit that speaks the unit console, 12 coefficients from the eight cube poses'),
  overConsole(jigFree, 'console-jig-free', 'A unit that speaks the unit console, with no fixture'),
];

export function builtInRecipe(name: string): AnyRecipe {
  const recipe = BUILT_IN_RECIPES.find((one) => one.name === name);
  if (recipe) return recipe;
  const names = BUILT_IN_RECIPES.map((one) => one.name).join(', ');
  throw new PlumblineError('not-found', `There is no built-in recipe "${name}". There are: ${names}.`);
}

/** A set's check poses are those of the first built-in recipe that has any. */
export function usualChecksOf(set: PoseSetName): Angles[] {
  const all = BUILT_IN_RECIPES.flatMap((recipe) =>
    recipe.kind === 'accelerometer' && recipe.poses.kind === 'fixture' ? recipe.poses : [],
  );
  return all.find((one) => one.set === set && one.checks.length > 0)?.checks ?? [];
}
