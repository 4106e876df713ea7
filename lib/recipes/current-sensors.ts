import type { Description } from '@/hardware/sensors/described/description';
import { describedNoiseMg } from '@/hardware/sensors/described/mode';
import { SHIPPED, type DescribedSettings } from '@/hardware/sensors/described/settings';
import { CUBE_RECIPE as cube } from './mma8451';
import { NOISE_LIMIT_RATIO } from './predict';
import type { Recipe } from './recipe';

// The built-in recipes for the shipped descriptions. Self-test limits are the makers'.

type Range = [low: number, high: number];

interface Part {
  name: string;
  description: Description;
  address: string;
  rateHz: number;
  /** Of X and Y, and of Z if that differs. */
  selfTestMg?: [Range, Range?];
  offsetMg?: number;
}

/** Captures and the noise limit follow from the scatter of a part's samples: a capture usually takes about half a second. */
export function settingsForNoise(scatterMg: number): {
  targetMg: number;
  stillness: Recipe['capture']['stillness'];
  noiseMg: number;
} {
  const inNoises = (times: number): number => Number((times * scatterMg).toPrecision(2));
  return {
    targetMg: Math.max(0.05, inNoises(0.15)),
    stillness: { scatterMg: Math.max(3, inNoises(6)), driftMg: Math.max(0.5, inNoises(1.5)) },
    noiseMg: inNoises(NOISE_LIMIT_RATIO),
  };
}

export function gyroNoiseLimitDps({ description, rateHz }: DescribedSettings): number {
  const noiseDps = ((description.gyro?.noiseMdpsPerRootHz ?? 0) / 1000) * Math.sqrt(rateHz / 2);
  return Number((2.5 * noiseDps).toPrecision(2));
}

function cubeFor({ name, description, address, rateHz, selfTestMg, offsetMg = cube.limits.offsetMg }: Part): Recipe {
  const sensor = { part: 'described', description, version: 1, address, rangeG: 2, rateHz } as const;
  const { noiseMg, ...capture } = settingsForNoise(describedNoiseMg(sensor));
  return {
    ...cube,
    name,
    description: `${description.title}, 12 coefficients from the eight cube poses`,
    sensor,
    capture: { ...cube.capture, ...capture },
    limits: {
      ...cube.limits,
      selfTestMg: selfTestMg ? { x: selfTestMg[0], y: selfTestMg[0], z: selfTestMg[1] ?? selfTestMg[0] } : null,
      noiseMg,
      offsetMg,
    },
  };
}

const adxl355 = cubeFor({
  name: 'adxl355-cube',
  description: SHIPPED.adxl355,
  address: '0x1D',
  rateHz: 125,
  selfTestMg: [
    [100, 600],
    [500, 3000],
  ],
});

export const DESCRIBED_RECIPES: Recipe[] = [
  cubeFor({
    name: 'lsm6dso-cube',
    description: SHIPPED.lsm6dso,
    address: '0x6A',
    rateHz: 104,
    selfTestMg: [[50, 1700]],
  }),
  cubeFor({
    name: 'icm42688-cube',
    description: SHIPPED.icm42688p,
    address: '0x68',
    rateHz: 100,
    selfTestMg: [[50, 1200]],
  }),
  // 14 % either side of the least and the most that a factory code can stand for.
  cubeFor({
    name: 'mpu6050-cube',
    description: SHIPPED.mpu6050,
    address: '0x68',
    rateHz: 100,
    selfTestMg: [[292, 1049]],
    offsetMg: 150,
  }),
  cubeFor({
    name: 'lis2dw12-cube',
    description: SHIPPED.lis2dw12,
    address: '0x19',
    rateHz: 100,
    selfTestMg: [[70, 1500]],
  }),
  cubeFor({
    name: 'lis2dh12-cube',
    description: SHIPPED.lis2dh12,
    address: '0x19',
    rateHz: 100,
    selfTestMg: [[68, 1440]],
  }),
  cubeFor({ name: 'fxls8974-cube', description: SHIPPED.fxls8974cf, address: '0x18', rateHz: 100 }),
  { ...adxl355, description: `${adxl355.description}, recorded only: it may need its bus to itself`, store: null },
];

/** The same poses, with the gyroscope too. A quick hand turns a unit at 400 °/s, so it runs at 1000. */
function imuFor(name: string, like: string): Recipe {
  const base = DESCRIBED_RECIPES.find((one) => one.name === like) as Recipe & { sensor: DescribedSettings };
  const { description } = base.sensor;
  return {
    ...base,
    name,
    description: `${description.title}, 12 coefficients from the eight cube poses, and the gyroscope's 12 from the turns`,
    sensor: { ...base.sensor, gyroRangeDps: 1000 },
    gyro: {
      fit: 'matrix',
      clock: 'station',
      clockPercent: 5,
      noiseDps: gyroNoiseLimitDps(base.sensor),
      biasDps: 5,
      biasDriftDpsPerC: 0.06,
      gainPercent: 4,
      misalignmentPercent: 2.5,
      turnDeg: 1,
      worstErrorPercent: 1.5,
    },
  };
}

export const IMU_RECIPES = [imuFor('lsm6dso-imu', 'lsm6dso-cube'), imuFor('icm42688-imu', 'icm42688-cube')];

/** The same procedure and limits, for a unit whose own controller reads the sensor and keeps the block. */
export const overConsole = (recipe: Recipe, name: string, description: string): Recipe => ({
  ...recipe,
  name,
  description,
  sensor: { part: 'console', axes: 'product', countsPerG: 4096, rangeG: 2, rateHz: 100 },
  store: { part: 'console', bytes: 256 },
  limits: { ...recipe.limits, selfTestMg: null },
});
