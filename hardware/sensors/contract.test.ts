import { describe, expect, onTestFinished, test } from 'vitest';
import { centroid, distance, scale, subtract } from '@/lib/calibration/maths/vector';
import { VirtualClock } from '@/lib/core/clock';
import { builtInRecipe } from '@/lib/recipes/built-in';
import { DESCRIBED_RECIPES } from '@/lib/recipes/current-sensors';
import { sampleFault } from '@/lib/station/capture/sample-fault';
import { ADAPTER_NAMES } from '../adapters/catalogue';
import { UnitConsole } from '../console/console';
import { Ads1115 } from '../instruments/ads1115';
import { connectSockets } from '../rig';
import { SerialLink } from '../serial-link';
import { Bench } from '../simulator/bench';
import { simulatedRig } from '../simulator/rig';
import { UnitPort } from '../unit-port';
import { createSensor, sensorScale, sensorSettingsSchema, sensorTraits } from './catalogue';
import { dutyFromEdges, dutyFromWidths } from './duty-cycle';
import { offsetRegisters } from './mma845x';
import { parseLine } from './text';

const like = (name, change = {}) => {
  const recipe = builtInRecipe(name);
  return { ...recipe, store: null, sensor: sensorSettingsSchema.parse({ ...recipe.sensor, ...change }) };
};
const lines = (change) => like('adxl202-duty-cycle', change);

const PRODUCTS = {
  MMA8451Q: like('mma8451-cube'),
  'MMA8451Q at 8 g': like('mma8451-cube', { rangeG: 8, lowNoise: false }),
  MMA8452Q: like('mma8451-cube', { part: 'mma8452q' }),
  MMA8453Q: like('mma8451-cube', { part: 'mma8453q', rangeG: 4 }),
  FXOS8700CQ: like('fxos8700-compass'),
  LIS331DLH: like('lis331-faces'),
  'LIS331DLH at 8 g': like('lis331-faces', { rangeG: 8 }),
  ADXL345: like('adxl345-cube'),
  'ADXL345 at 16 g': like('adxl345-cube', { rangeG: 16 }),
  ...Object.fromEntries(DESCRIBED_RECIPES.map(({ name }) => [name, like(name)])),
  console: like('console-cube', { axes: 'chip' }),
  MMA7360L: like('mma7360-analog'),
  MMA7260Q: like('mma7360-analog', { part: 'mma7260q' }),
  'HAAM-326B': like('mma7360-analog', { part: 'haam-326b' }),
  'ADXL202 edges': lines(),
  'ADXL213 widths': lines({ reading: 'pulse-widths', columns: [1, 2, 3], perG: 30 }),
  'counts, when asked': lines({
    reading: 'counts',
    columns: [4, 2, 3],
    command: 'GO',
    zero: 0,
    perG: 4096,
    range: [-8191, 8191],
  }),
  volts: lines({ reading: 'volts', columns: [1, 2, 3], prefix: '', zero: 1.65, perG: 0.8, range: [0, 3.3] }),
};

function wired(product, adapter) {
  const clock = new VirtualClock();
  const bench = new Bench(clock, { seed: 1, adapter });
  // It reads the true gravity, so that any error is the driver's.
  const unit = bench.insert(bench.build(product, 1, { replay: (gravity) => gravity }));
  const rig = simulatedRig('sensors', { adapter });
  const [bus] = connectSockets(rig, clock, () => ({ binding: bench.cable }));
  const port = new UnitPort((baudRate) => SerialLink.open({ path: 'unit', binding: bench.unitCable }, baudRate));
  const wiring = {
    bus,
    adc: () => new Ads1115(bus, rig.sockets[0].adc, clock),
    openLines: (baudRate) => port.openLines(baudRate),
    console: () => new UnitConsole(wiring.openLines, clock),
  };
  const sensor = createSensor(wiring, product.sensor, clock);
  onTestFinished(() => port.close());
  return { bench, unit, sensor, clock };
}

describe.each(Object.entries(PRODUCTS))('%s', (_, product) => {
  const needs = sensorTraits(product.sensor).needs;
  const nominal = sensorScale(product.sensor);

  test.each(needs === 'openLines' ? [undefined] : ADAPTER_NAMES)(
    'gives gravity in its own axes (%s)',
    async (adapter) => {
      const { bench, sensor, clock } = wired(product, adapter);
      bench.surroundings.turnTo([0.48, -0.6, 0.64], 0);
      await sensor.identify();
      await sensor.start();
      const samples = [];
      while (samples.length < 80)
        samples.push(...(await clock.sleep(nominal.pollMs).then(() => sensor.read())).samples);
      const { zero, perG, channels } = nominal;
      // x forward, y left and z up, and a chip reads +1 g upwards.
      const expected = [-0.48, -0.6, channels === 3 ? 0.64 : 0];
      expect(distance(scale(subtract(centroid(samples), [zero, zero, zero]), 1 / perG), expected)).toBeLessThan(0.012);
      expect(sampleFault(samples, nominal)).toBeNull();
      await sensor.requireUndisturbed();
    },
  );

  if (sensorTraits(product.sensor).selfTest)
    test('shifts within its limits in a self-test', async () => {
      const { sensor } = wired(product);
      await sensor.identify();
      const { shiftMg } = await sensor.selfTest();
      Object.values(product.limits.selfTestMg).forEach(([low, high], axis) => {
        expect(shiftMg[axis]).toBeGreaterThan(low);
        expect(shiftMg[axis]).toBeLessThan(high);
      });
    });

  if (needs !== 'adc')
    test('is told from another part', async () => {
      const { unit, sensor } = wired(product);
      unit.sensor.fault = 'wrong-id';
      await expect(sensor.identify()).rejects.toMatchObject({ code: 'wrong-part' });
    });

  if (sensorTraits(product.sensor).showsSwaps)
    test('notices that it lost power', async () => {
      const { unit, sensor, clock } = wired(product);
      await sensor.identify();
      await sensor.start();
      unit.powerCycle();
      await clock.sleep(110);
      await expect(sensor.requireUndisturbed()).rejects.toMatchObject({ code: 'unit-changed' });
    });
});

describe('the offset registers of AN4069', () => {
  const registerFor = (part, rangeG, counts) =>
    offsetRegisters({ ...PRODUCTS.MMA8451Q.sensor, part, rangeG }, [counts, 0, 0])[0];

  // The note's divisors: 8, 4 and 2 for the MMA8451Q; 2, 1 and a half for the MMA8452Q; and a quarter of those for the MMA8453Q.
  test.each([
    ['mma8451q', [8, 4, 2]],
    ['mma8452q', [2, 1, 1 / 2]],
    ['mma8453q', [1 / 2, 1 / 4, 1 / 8]],
  ])('%s, in every range', (part, divisors) => {
    expect([2, 4, 8].map((rangeG) => registerFor(part, rangeG, 8))).toEqual(divisors.map((divisor) => -8 / divisor));
  });

  test("the note's worked examples, with its MMA8453Q listing corrected", () => {
    expect([1, 2]).toContain(registerFor('mma8451q', 2, -12));
    expect(registerFor('mma8451q', 4, 9)).toBe(-2);
    expect([-2, -3]).toContain(registerFor('mma8451q', 8, 5));
    expect(registerFor('mma8452q', 8, 2)).toBe(-4);
    expect(registerFor('mma8453q', 2, -5)).toBe(10);
  });

  test('they stop at the ends of a signed byte', () => {
    expect([registerFor('mma8451q', 2, 2000), registerFor('mma8451q', 2, -2000)]).toEqual([-128, 127]);
  });
});

test("duty cycles survive the timer's wrap, and edges out of order give no sample", () => {
  expect(dutyFromWidths([6250, 3750, 10_000])).toEqual([62.5, 37.5]);
  for (const start of [0, 50_000, 60_000, 65_535])
    expect(dutyFromEdges([0, 6250, 11_250, 15_000].map((edge) => (start + edge) % 65_536))).toEqual([62.5, 37.5]);
  expect(parseLine(lines().sensor, 'T 0, 11250, 6250, 15000')).toBeNull();
});

test.each(['', 'T 1, 2, 3', 'T 1 2 3 4 5', 'X 0 6250 11250 15000', 'T 0 62\xb50 11250', 'T 5 5 5 5', 'T 0 1e999 3 4'])(
  'the line %j is no sample',
  (line) => expect(parseLine(lines().sensor, line)).toBeNull(),
);
