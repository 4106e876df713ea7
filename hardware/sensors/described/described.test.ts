import fs from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { mean, rms } from '@/lib/calibration/maths/statistics';
import { distance, scale } from '@/lib/calibration/maths/vector';
import { VirtualClock } from '@/lib/core/clock';
import { parseOrRefuse } from '@/lib/core/errors';
import { CUBE_RECIPE } from '@/lib/recipes/mma8451';
import { connectSockets } from '../../rig';
import { Bench } from '../../simulator/bench';
import { simulatedRig } from '../../simulator/rig';
import { descriptionJsonSchema } from './description';
import { decodeNumber, DescribedSensor } from './driver';
import { descriptionSchema } from './flaws';
import { describedGyroScale, describedNoiseMg, describedScale } from './mode';
import { describedSchema, SHIPPED } from './settings';

/** No model of a part: only bytes in registers, and a note of each write. */
function registerFile(first) {
  const registers = new Map(
    Object.entries(first).flatMap(([at, bytes]) => bytes.map((byte, i) => [Number(at) + i, byte])),
  );
  const pointers = [];
  const written = new Map();
  const read = async (_, pointer, count) => {
    pointers.push(pointer);
    return Uint8Array.from({ length: count }, (_, i) => registers.get((pointer & 0x7f) + i) ?? 0);
  };
  const write = async (_, [at, byte]) => {
    written.set(at, [...(written.get(at) ?? []), byte]);
    // The ST parts' reset bits clear themselves.
    if (!((at === 0x12 && byte === 1) || (at === 0x21 && byte === 0x40))) registers.set(at, byte);
  };
  return {
    written,
    pointers,
    bus: { mostBytes: 32, readFast: read, read: (address, [at], count) => read(address, at, count), write },
  };
}

// Worked out by hand from each maker's register map, and not from the description. The sample is 0.5, -0.25 and 1 g.
const MAKERS = {
  lsm6dso: {
    mode: ['0x6B', 4, 104],
    registers: { 0x0f: [0x6c], 0x1e: [0x01], 0x20: [0x00, 0x05], 0x28: [0x02, 0x10, 0xff, 0xf7, 0x05, 0x20] },
    writes: { 0x12: [0x01, 0x44], 0x18: [0xe2], 0x14: [0x00], 0x10: [0x48] },
    selfTest: { 0x14: 0x01, 0x10: 0x38 },
    celsius: 30,
  },
  icm42688p: {
    mode: ['0x68', 2, 100],
    registers: { 0x75: [0x47], 0x2d: [0x18], 0x1d: [0x02, 0x96, 0x20, 0x00, 0xf0, 0x00, 0x40, 0x00] },
    writes: { 0x11: [0x01], 0x4e: [0x00, 0x03], 0x50: [0x68], 0x52: [0x00], 0x70: [0x00] },
    selfTest: { 0x70: 0x78, 0x50: 0x46 },
    celsius: 30,
  },
  mpu6050: {
    mode: ['0x68', 8, 100],
    registers: { 0x75: [0x68], 0x3a: [0x01, 0x08, 0x00, 0xfc, 0x00, 0x10, 0x00, 0xf7, 0x54] },
    writes: { 0x6b: [0x80, 0x01], 0x1a: [0x03], 0x19: [9], 0x1c: [0x10], 0x38: [0x01] },
    selfTest: { 0x1c: 0xf0 },
    celsius: 30,
  },
  lis2dw12: {
    mode: ['0x19', 2, 100],
    registers: { 0x0d: [0x00, 0x05, 0x44], 0x27: [0x01, 0x04, 0x20, 0xfc, 0xef, 0x08, 0x40] },
    writes: { 0x21: [0x40, 0x0c], 0x25: [0x04], 0x22: [0x00], 0x20: [0x54] },
    selfTest: { 0x22: 0x40, 0x25: 0x14, 0x20: 0x44 },
    celsius: 30,
  },
  lis2dh12: {
    mode: ['0x19', 4, 100],
    registers: { 0x0c: [0x00, 0x05], 0x0f: [0x33], 0x27: [0x08, 0xa0, 0x0f, 0x30, 0xf8, 0x40, 0x1f] },
    writes: { 0x20: [0x07, 0x57], 0x21: [0], 0x22: [0], 0x24: [0], 0x25: [0], 0x2e: [0], 0x1f: [0xc0], 0x23: [0x98] },
    selfTest: { 0x23: 0x8a, 0x20: 0x47 },
    celsius: 30,
  },
  fxls8974cf: {
    mode: ['0x18', 4, 100],
    registers: { 0x13: [0x86], 0x00: [0x80, 0x05], 0x04: [0x00, 0x01, 0x80, 0xff, 0x00, 0x02] },
    writes: { 0x15: [0x80, 0x00, 0x02, 0x03], 0x16: [0x42], 0x17: [0x50] },
    celsius: 30,
  },
  adxl355: {
    mode: ['0x1D', 2, 125],
    registers: {
      0x00: [0xad, 0x1d, 0xed],
      0x04: [0x01],
      0x06: [0x07, 0x30, 0x1f, 0x40, 0x00, 0xf0, 0x60, 0x00, 0x3e, 0x80, 0x00],
    },
    writes: {
      ...Object.fromEntries([0x1e, 0x1f, 0x20, 0x21, 0x22, 0x23].map((offset) => [offset, [0x00]])),
      0x2d: [0x01, 0x01, 0x00],
      0x2c: [0x81],
      0x28: [0x05],
      0x2e: [0x00],
    },
    selfTest: { 0x2e: 0x03, 0x2c: 0x83 },
    celsius: (2111.25 - 0x730) / 9.05,
  },
};

test.each(Object.entries(MAKERS))(
  "%s is sent its maker's register values, and reads its maker's bytes",
  async (name, maker) => {
    const [address, rangeG, rateHz] = maker.mode;
    const settings = describedSchema.parse({ part: 'described', description: SHIPPED[name], address, rangeG, rateHz });
    const { bus, written, pointers } = registerFile(maker.registers);
    const sensor = new DescribedSensor({ bus }, settings, new VirtualClock());
    await sensor.identify();
    await sensor.start();
    expect(Object.fromEntries(written)).toEqual(maker.writes);
    const [sample] = (await sensor.read()).samples;
    expect(
      distance(
        sample.map((counts) => counts / describedScale(settings).perG),
        [0.5, -0.25, 1],
      ),
    ).toBeLessThan(3e-4);
    expect(pointers.at(-1) >= 0x80).toBe(name === 'lis2dh12');
    expect(await sensor.readCelsius()).toBeCloseTo(maker.celsius, 1);

    expect(Boolean(sensor.selfTest)).toBe('selfTest' in maker);
    written.clear();
    await sensor.selfTest?.();
    // Off, on, off.
    for (const [register, value] of Object.entries(maker.selfTest ?? {}))
      expect(written.get(Number(register))[1]).toBe(value);
  },
);

test('any width, order and justification decodes to the number that was sent', () => {
  const layouts = fc.record({
    bytes: fc.integer({ min: 1, max: 4 }),
    spare: fc.integer({ min: 0, max: 2 }),
    order: fc.constantFrom('big', 'little'),
    justified: fc.constantFrom('left', 'right'),
  });
  fc.assert(
    fc.property(layouts, fc.double({ min: -1, max: 0.96, noNaN: true }), ({ spare, ...layout }, share) => {
      const bits = 8 * layout.bytes - spare;
      const value = Math.floor(share * 2 ** (bits - 1)) + 0;
      const bytes = Buffer.alloc(layout.bytes);
      bytes[layout.order === 'big' ? 'writeIntBE' : 'writeIntLE'](
        layout.justified === 'left' ? value * 2 ** spare : value,
        0,
        layout.bytes,
      );
      expect(decodeNumber(Uint8Array.from(bytes), { ...layout, bits })).toBe(value);
    }),
  );
});

function onBench(description, mode = {}) {
  const clock = new VirtualClock();
  const bench = new Bench(clock, { seed: 1 });
  const sensor = describedSchema.parse({
    part: 'described',
    description,
    address: description.addresses[0],
    rangeG: 2,
    rateHz: 100,
    ...mode,
  });
  const unit = bench.insert(bench.build({ ...CUBE_RECIPE, sensor }, 1, { replay: (gravity) => gravity }));
  const [bus] = connectSockets(simulatedRig('a'), clock, () => ({ binding: bench.cable }));
  return { clock, bus, bench, unit, sensor: new DescribedSensor({ bus }, sensor, clock) };
}

test('a part that was left in another bank is found, and a step in a bank comes back from it', async () => {
  const { icm42688p } = SHIPPED;
  const { bus, sensor, clock } = onBench({
    ...icm42688p,
    start: [{ write: '0x03', value: '0x30', bank: 2 }, ...icm42688p.start],
  });
  await bus.write(0x68, [0x76, 4]);
  await sensor.identify();
  await sensor.start();
  await clock.sleep(15);
  expect((await sensor.read()).samples[0][2] / 16_384).toBeCloseTo(1, 2);
});

test('a FIFO that counts bytes is read past its headers, and is started again once it has run over', async () => {
  const count = { register: '0x72', bytes: 2, order: 'big', mask: '0x07FF', perSample: 8 };
  const fifo = { depth: 16, count, entryBytes: 8, dataAt: 1, burst: true };
  const { sensor, clock } = onBench({
    ...SHIPPED.mpu6050,
    ready: undefined,
    fifo,
    data: { ...SHIPPED.mpu6050.data, register: '0x74' },
  });
  await sensor.identify();
  await sensor.start();
  await clock.sleep(50);
  expect((await sensor.read()).samples.map(([, , z]) => Math.round(z / 1638.4))).toEqual([10, 10, 10, 10, 10]);
  await clock.sleep(500);
  expect(await sensor.read()).toEqual({ samples: [], overrun: true });
});

const without = (steps, register) => steps.filter(({ write }) => write !== register);

async function started(description, mode) {
  const rig = onBench(description, mode);
  await rig.sensor.identify();
  await rig.sensor.start();
  const take = async (ms) => {
    const batches = [];
    for (const end = rig.clock.now() + ms; rig.clock.now() < end; await rig.clock.sleep(10))
      batches.push(await rig.sensor.read());
    return { samples: batches.flatMap(({ samples }) => samples), rates: batches.flatMap(({ rates = [] }) => rates) };
  };
  return { ...rig, take };
}

test.each([
  ['icm42688p', 100],
  ['lsm6dso', 104],
])('the %s goes on after its FIFO has been full to the brim', async (name, rateHz) => {
  const { sensor, clock, take } = await started(SHIPPED[name], { rateHz, gyroRangeDps: 1000 });
  await clock.sleep(60_000);
  expect((await sensor.read()).overrun).toBe(true);
  expect((await take(200)).rates.length).toBeGreaterThanOrEqual(18);
});

describe('an ICM-42688-P', () => {
  const { icm42688p } = SHIPPED;
  const withGyroStart = (start) => ({ ...icm42688p, gyro: { ...icm42688p.gyro, start } });
  const IMU = { gyroRangeDps: 1000 };

  test('has its gyroscope rested before each start, and left on by an overrun even where a description does not rest it', async () => {
    const hasty = withGyroStart(icm42688p.gyro.start.filter(({ waitMs }) => waitMs !== 130));
    const harmed = [];
    for (const description of [icm42688p, hasty]) {
      const { sensor, clock, unit } = await started(description, IMU);
      await clock.sleep(60_000).then(() => sensor.read());
      harmed.push(unit.sensor.damaged);
      await sensor.start();
      harmed.push(unit.sensor.damaged);
    }
    expect(harmed).toEqual([false, false, false, true]);
  });

  test('is kept from changing its own range in a turn', async () => {
    const stuck = [];
    for (const description of [icm42688p, withGyroStart(without(icm42688p.gyro.start, '0x4D'))]) {
      const { bench, take } = await started(description, IMU);
      bench.surroundings.turnTo([0, 1, 0], 500);
      const speeds = (await take(600)).rates.map((rate) => Math.hypot(...rate) / 32.768);
      stuck.push(speeds.filter((dps, i) => dps > 60 && Math.abs(dps - speeds[i - 1]) < 0.5 && dps < 140).length);
    }
    expect([stuck[0], stuck[1] > 0]).toEqual([0, true]);
  });

  test('is as quiet at 25 Hz as its description says', async () => {
    const shares = [];
    for (const description of [icm42688p, { ...icm42688p, start: without(icm42688p.start, '0x52') }]) {
      const { samples } = await (await started(description, { rateHz: 25 })).take(8000);
      const mg = samples.map(([x]) => x / 16.384);
      shares.push(rms(mg.map((one) => one - mean(mg))) / describedNoiseMg({ description, rateHz: 25 }));
    }
    expect([Math.abs(shares[0] - 1) < 0.25, shares[1] > 2]).toEqual([true, true]);
  });
});

test('an ADXL355 is measured as it will be after its next power-up, which it would not be after a soft reset', async () => {
  const { adxl355 } = SHIPPED;
  const biasesMg = [];
  for (const description of [adxl355, { ...adxl355, reset: [{ write: '0x2F', value: '0x52', readBack: false }] }]) {
    const { samples } = await (await started(description, { rateHz: 125 })).take(500);
    biasesMg.push(Math.round(Math.abs(mean(samples.map(([x]) => x / 256)))));
  }
  expect(biasesMg).toEqual([0, 20]);
});

test.each([
  [(one) => (one.addresses = ['0xD4']), /addresses: .*Halve/],
  [(one) => (one.id.register = 15), /id\.register: must be text/],
  [(one) => (one.start[0].value = '0xE'), /start\[0\]\.value: must be one byte as text/],
  [(one) => (one.start[0] = { sleep: 5 }), /start\[0\]: must be \{ write, value \}/],
  [(one) => (one.start[3].with = ['rate']), /start: never sets the range/],
  [(one) => (one.ranges[1].code = '0x20'), /start\.3: .*share a bit/],
  [(one) => (one.data.bits = 12), /ranges\.0\.countsPerG: .*would not fit 12 bits/],
  [(one) => delete one.ready, /ready: give either/],
  [(one) => (one.running = { register: '0x14', atPowerUp: '0x00' }), /running: .*swap would not show/],
  [(one) => (one.start[0].bank = 1), /bank: needs a bankRegister/],
  [(one) => (one.selfTest.rangeG = 3), /selfTest\.rangeG/],
  [(one) => (one.reset = new Array(65).fill({ waitMs: 1 })), /reset: .*64/],
  [(one) => (one.reset = [{ waitMs: 2000 }, { waitMs: 2000 }]), /reset: must wait no more/],
  [(one) => (one.adresses = []), /adresses/],
])('a broken description is refused with its field: %#', (change, cause) => {
  const description = structuredClone(SHIPPED.lsm6dso);
  change(description);
  expect(() => parseOrRefuse(descriptionSchema, description, 'It')).toThrow(cause);
});

test('the published schema is the one in use', () => {
  expect(JSON.parse(fs.readFileSync('docs/sensor.schema.json', 'utf8'))).toEqual(descriptionJsonSchema());
});

// 0.5, -0.25 and 1 g at ±2 g, and 100, -50 and 200 °/s at ±1000 °/s: 35 m°/s a count for ST, and 32.8 counts a °/s for TDK.
test.each([
  {
    name: 'lsm6dso',
    mode: ['0x6A', 104],
    id: { 0x0f: [0x6c] },
    writes: { 0x0a: [0x00, 0x06], 0x11: [0x48], 0x09: [0x44] },
    count: { 0x3a: [3, 0x00] },
    fifo: [
      0x78,
      [0x0b, 0x29, 0x0b, 0x6b, 0xfa, 0x52, 0x16],
      [0x1a, 1, 2, 0, 0, 0, 0],
      [0x12, 0x05, 0x20, 0xfe, 0xef, 0x09, 0x40],
    ],
  },
  {
    name: 'icm42688p',
    mode: ['0x68', 100],
    id: { 0x75: [0x47], 0x2d: [0x10] },
    writes: { 0x4e: [0x00, 0x03, 0x00, 0x0f], 0x4f: [0x28], 0x5f: [0x07], 0x16: [0x40], 0x4b: [0x02] },
    count: { 0x2e: [0x00, 16] },
    fifo: [0x30, [0x68, 0x20, 0x00, 0xf0, 0x00, 0x40, 0x00, 0x0c, 0xd0, 0xf9, 0x98, 0x19, 0xa0, 0, 0, 0]],
  },
])("the gyroscope of $name is sent its maker's values, and read from its maker's FIFO", async (maker) => {
  const [address, rateHz] = maker.mode;
  const description = SHIPPED[maker.name];
  const settings = describedSchema.parse({
    part: 'described',
    description,
    address,
    rangeG: 2,
    rateHz,
    gyroRangeDps: 1000,
  });
  const { bus, written } = registerFile({ ...maker.id, ...maker.count });
  const [register, ...entries] = maker.fifo;
  const readFast = async (to, from, count) =>
    from === register ? Uint8Array.from(entries.flat()) : bus.readFast(to, from, count);
  const sensor = new DescribedSensor({ bus: { ...bus, readFast, mostBytes: 60 } }, settings, new VirtualClock());
  await sensor.identify();
  await sensor.start();
  expect(Object.fromEntries(written)).toMatchObject(maker.writes);
  const { samples, rates } = await sensor.read();
  expect(distance(scale(samples[0], 1 / describedScale(settings).perG), [0.5, -0.25, 1])).toBeLessThan(3e-4);
  expect(distance(scale(rates[0], 1 / describedGyroScale(settings).countsPerDps), [100, -50, 200])).toBeLessThan(0.3);
});
