import { expect, test } from 'vitest';
import { readExample } from '@/benchmarks/examples';
import { connectSockets } from '@/hardware/rig';
import { describedSchema, SHIPPED } from '@/hardware/sensors/described/settings';
import { Bench } from '@/hardware/simulator/bench';
import { simulatedRig } from '@/hardware/simulator/rig';
import { VirtualClock } from '../core/clock';
import { builtInRecipe } from '../recipes/built-in';
import { CUBE_RECIPE } from '../recipes/mma8451';
import { bringUp } from './bring-up';

// The parts here are simulated by hand from their data sheets, so they do not bend to a wrong description.
const PARTS = {
  lis331: { recipe: builtInRecipe('lis331-faces'), description: SHIPPED.lis331dlh },
  adxl345: { recipe: builtInRecipe('adxl345-cube'), description: SHIPPED.adxl345 },
  mma8451: { recipe: CUBE_RECIPE, description: readExample('sensor-mma8451q.json') },
};

async function complaints(part, change, built = {}) {
  const { recipe, description } = structuredClone(PARTS[part]);
  change(description);
  const clock = new VirtualClock();
  const bench = new Bench(clock, { seed: 1, world: 'rough' });
  bench.insert(bench.build({ ...recipe, ...built }, 1));
  const [bus] = connectSockets(simulatedRig('a'), clock, () => ({ binding: bench.cable }));
  const settings = describedSchema.parse({
    part: 'described',
    description,
    address: recipe.sensor.address,
    rangeG: 2,
    rateHz: 100,
  });
  const checks = [];
  for await (const check of bringUp(recipe, settings, {
    bus,
    clock,
    ask: (_, gravity) => bench.surroundings.turnTo(gravity, 700),
  }))
    checks.push(check);
  return { checks, first: checks.filter(({ state }) => state !== 'ok').map(({ what, cure }) => `${what}: ${cure}`)[0] };
}

test.each(Object.keys(PARTS))('a right description of the %s passes every check', async (part) => {
  const { checks, first } = await complaints(part, () => undefined);
  expect(first).toBeUndefined();
  expect(checks.map(({ what }) => what)).toEqual([
    'Id',
    'Set-up',
    '1 g at rest',
    'Rate',
    'Noise',
    'Self-test',
    'Handedness',
    'Mounting',
  ]);
});

const swapCodes = (list) => ([list[0].code, list[1].code] = [list[1].code, list[0].code]);

test.each([
  ['lis331', (one) => (one.id.values = ['0x33']), /^Id: Check id/],
  ['lis331', (one) => (one.data.order = 'big'), /data\.order to "little"/],
  ['mma8451', (one) => (one.data.order = 'little'), /data\.order to "big"/],
  ['lis331', (one) => (one.data.justified = 'right'), /data\.justified to "left"/],
  ['adxl345', (one) => (one.data.justified = 'left'), /data\.justified to "right"/],
  ['lis331', (one) => delete one.burstBit, /burstBit/],
  ['lis331', (one) => swapCodes(one.ranges), /about \d+ counts for 1 g.*code and countsPerG/],
  ['mma8451', (one) => (one.ranges[0].countsPerG = 2048), /countsPerG/],
  ['adxl345', (one) => swapCodes(one.rates), /^Rate: .*code in rates/],
  ['lis331', (one) => (one.data.register = '0x2A'), /data\.register/],
  ['lis331', (one) => (one.ready.register = '0x26'), /^Samples: Check ready/],
  ['mma8451', (one) => one.start.unshift({ write: '0x2B', value: '0x40' }), /^Set-up: .*readBack/],
  ['mma8451', (one) => (one.running.atPowerUp = '0x02'), /running\.atPowerUp/],
  ['lis331', (one) => (one.noiseUgPerRootHz = 22), /^Noise: .*noiseUgPerRootHz/],
  ['lis331', (one) => (one.data.axes = [2, 1, 3]), /^Handedness: .*data\.axes/],
  ['lis331', (one) => (one.selfTest.on = '0x08'), /^Self-test: .*selfTest\.on/],
])('a wrong description of the %s has its field named: %#', async (part, change, named) => {
  expect((await complaints(part, change)).first).toMatch(named);
});

test('a chip that sits another way has its mounting given', async () => {
  const { first } = await complaints('adxl345', () => undefined, { mounting: { x: 'left', y: 'forward', z: 'down' } });
  expect(first).toContain('{ "x": "left", "y": "forward", "z": "down" }');
});
