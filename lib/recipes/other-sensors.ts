import { RAD_PER_DEG } from '../calibration/maths/vector';
import { CUBE_RECIPE as cube, onFixture } from './mma8451';
import type { Recipe } from './recipe';
import { ANY_SERIAL } from './serial';
import type { TiltRecipe } from './tilt-recipe';

// The built-in recipes for every sensor but the MMA8451Q. Self-test limits are the makers' where they publish any.

const noisier = (seconds: number, targetMg: number, noiseMg: number): Recipe['capture'] => ({
  seconds,
  targetMg,
  mostSeconds: 3 * seconds,
  toleranceDeg: 15,
  roughZero: false,
  stillness: { scatterMg: 3 * noiseMg, driftMg: noiseMg },
});

const compass: Recipe = {
  ...cube,
  name: 'fxos8700-compass',
  description: 'FXOS8700CQ: 12 coefficients, and 12 for hard and soft iron, from fourteen poses',
  sensor: {
    part: 'fxos8700cq',
    address: '0x1E',
    rangeG: 2,
    rateHz: 200,
    oversampling: 'high-resolution',
    lowNoise: true,
  },
  poses: onFixture('fourteen', [0, 45], [45, 0], [0, -45], [-45, 0]),
  capture: noisier(0.5, 0.14, 2),
  compass: {
    model: 'ellipsoid10',
    fieldUt: [20, 70],
    hardIronUt: 200,
    softIronPercent: 25,
    fieldErrorPercent: 1.5,
    headingDeg: 3,
  },
  limits: { ...cube.limits, selfTestMg: { x: [20, 180], y: [27, 250], z: [130, 1000] }, noiseMg: 2 },
};

const lis331: Recipe = {
  ...cube,
  name: 'lis331-faces',
  description: 'LIS331DLH, 12 coefficients from the six faces',
  sensor: { part: 'lis331dlh', address: '0x19', rangeG: 2, rateHz: 100 },
  poses: onFixture('faces', [35, 45], [-35, -135]),
  capture: noisier(0.6, 0.2, 3),
  limits: {
    ...cube.limits,
    selfTestMg: { x: [120, 550], y: [-550, -120], z: [140, 750] },
    noiseMg: 3,
    gainPercent: 10,
    checkLengthMg: 15,
    checkAngleDeg: 1.8,
  },
};

const adxl345: Recipe = {
  ...cube,
  name: 'adxl345-cube',
  description: 'ADXL345, 12 coefficients from the eight cube poses',
  sensor: { part: 'adxl345', address: '0x53', rangeG: 2, rateHz: 100 },
  capture: noisier(0.7, 0.45, 7),
  limits: {
    ...cube.limits,
    selfTestMg: { x: [354, 3717], y: [-3717, -354], z: [441, 4998] },
    noiseMg: 7,
    offsetMg: 150,
    gainPercent: 10,
  },
};

const analog: Recipe = {
  ...cube,
  name: 'mma7360-analog',
  description: 'MMA7360L through an ADS1115, as a share of its supply: 12 coefficients, recorded only',
  sensor: { part: 'mma7360l' },
  store: null,
  capture: noisier(1, 0.5, 6),
  limits: { ...cube.limits, selfTestMg: null, noiseMg: 6, offsetMg: 150, gainPercent: 10 },
};

const dutyCycle: Recipe = {
  ...cube,
  name: 'adxl202-duty-cycle',
  description: "ADXL202 through a timer's captures on a serial port: two axes, turned on edge, recorded only",
  sensor: {
    part: 'text',
    baudRate: 115_200,
    command: '',
    prefix: 'T',
    numbersPerLine: 4,
    reading: 'pulse-edges',
    columns: [1, 2, 3, 4],
    zero: 50,
    perG: 12.5,
    range: [1, 99],
    coarseStep: 0,
    rateHz: 100,
  },
  store: null,
  poses: onFixture('ring', [0, 90], [0, -90]),
  capture: { ...noisier(0.6, 0.4, 6), roughZero: true, toleranceDeg: 14 },
  fit: { ...cube.fit, model: 'planar6' },
  limits: {
    ...cube.limits,
    selfTestMg: null,
    noiseMg: 6,
    offsetMg: 1200,
    gainPercent: 20,
    checkLengthMg: 15,
    checkAngleDeg: 1.8,
  },
};

const COUNTS_PER_DEG = 284;

const electrolytic: TiltRecipe = {
  kind: 'tilt',
  format: 1,
  name: 'electrolytic-tilt',
  description: 'Electrolytic tilt sensor that prints counts: a polynomial from seven reference angles, recorded only',
  sensor: {
    part: 'text',
    baudRate: 9600,
    command: '',
    prefix: '',
    numbersPerLine: 2,
    reading: 'counts',
    columns: [1],
    zero: 32_768,
    perG: Math.round(COUNTS_PER_DEG / RAD_PER_DEG),
    range: [0, 65_535],
    coarseStep: 0,
    rateHz: 40,
  },
  store: null,
  serial: ANY_SERIAL,
  references: [15_790, 22_690, 28_100, 32_768, 37_440, 42_850, 49_750].map((typicalReading, i) => ({
    angleDeg: 16 * (i - 3),
    typicalReading,
  })),
  checksDeg: [40, 8, -24],
  referenceDeg: 0.05,
  capture: {
    seconds: 0.75,
    targetMg: 0.1,
    mostSeconds: 3,
    toleranceDeg: 4,
    roughZero: false,
    stillness: { scatterMg: 4, driftMg: 1.5 },
  },
  curve: { kind: 'polynomial', degree: 5 },
  limits: { noiseDeg: 0.07, zeroDeg: 1.7, spanPercent: 7, checkAngleDeg: 0.5 },
  maxRetests: 2,
};

export const OTHER_SENSOR_RECIPES = [compass, lis331, adxl345, analog, dutyCycle, electrolytic];
