import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { judgeStillness } from '@/lib/calibration/capture/stillness';
import { centroid, length } from '@/lib/calibration/maths/vector';
import { realClock, VirtualClock } from '@/lib/core/clock';
import { builtInRecipe, DEFAULT_RECIPE } from '@/lib/recipes/built-in';
import { sampleFault } from '@/lib/station/capture/sample-fault';
import { hasSocat, pseudoTerminal } from '@/test/pseudo-terminal';
import { ADAPTER_NAMES } from './adapters/catalogue';
import { scanBus } from './bus-scan';
import { createThermometer } from './instruments/catalogue';
import { connectSockets } from './rig';
import { createSensor, sensorScale } from './sensors/catalogue';
import { Bench } from './simulator/bench';
import { simulatedRig } from './simulator/rig';
import { createStore } from './stores/catalogue';

// One suite for the simulator and for the real parts. It overwrites the unit's identification page, and locks a
// physical one only when PLUMBLINE_TEST_LOCK is "for-ever".

const recipe = builtInRecipe(DEFAULT_RECIPE);
const physical = { port: process.env.PLUMBLINE_TEST_PORT, adapter: process.env.PLUMBLINE_TEST_ADAPTER ?? 'i2cdriver' };

const wirings = {
  'in process': async (adapter) => {
    const bench = new Bench(new VirtualClock(), { seed: 1, adapter });
    bench.insert(bench.build(recipe, 1));
    return { port: 'SIM1', clock: bench.clock, binding: bench.cable };
  },
  'through a pseudo-terminal': pseudoTerminal,
  physical: async () => physical,
};
const cases = ADAPTER_NAMES.flatMap((adapter) => Object.keys(wirings).map((name) => [adapter, name])).filter(
  ([adapter, name]) => name !== 'physical' || (physical.port && adapter === physical.adapter),
);

for (const [adapter, name] of cases) {
  const wire = wirings[name];
  const [socket] = simulatedRig('contract', { adapter }).sockets;
  describe.skipIf(wire === pseudoTerminal && !hasSocat)(`${adapter}, ${name}`, () => {
    let wiring, connect, bus, clock, sensor, store;
    beforeAll(async () => {
      wiring = await wire(adapter);
      clock = wiring.clock ?? realClock;
      connect = () =>
        connectSockets({ sockets: [{ ...socket, adapter: { ...socket.adapter, port: wiring.port } }] }, clock, () => ({
          binding: wiring.binding,
          deadlineMs: 5000,
        }))[0];
      bus = connect();
      sensor = createSensor({ bus }, recipe.sensor, clock);
      store = createStore({ bus }, recipe.store, clock);
    });
    afterAll(async () => {
      await bus.close();
      await wiring.close?.();
    });

    test('the adapter says what it is', async () => {
      expect(await bus.check()).toMatchObject({
        product: expect.stringMatching(/i2cdriver|pirate|usb-iss/i),
        simulated: name !== 'physical',
      });
    });

    test('a second opener is told that the port is busy', async () => {
      await expect(connect().check()).rejects.toThrow(/busy: another program has it open/);
    });

    test('only the parts answer', async () => {
      expect(await scanBus(bus)).toEqual([0x1d, 0x48, 0x50, 0x51, 0x58, 0x59]);
      expect([...(await bus.readFast(0x23, 0, 2))]).toEqual([0xff, 0xff]);
      await expect(bus.read(0x23, [0], 1)).rejects.toMatchObject({
        code: 'no-answer',
        message: 'Nothing answers at 0x23.',
      });
    });

    test('identifying the sensor clears old offsets', async () => {
      await sensor.identify();
      await bus.write(0x1d, [0x2f, 5, 6, 7]);
      expect([...(await bus.read(0x1d, [0x2f], 3))]).toEqual([5, 6, 7]);
      await sensor.identify();
      expect([...(await bus.read(0x1d, [0x2f], 3))]).toEqual([0, 0, 0]);
    });

    test('the self-test moves each axis', async () => {
      const { shiftMg } = await sensor.selfTest();
      Object.values(recipe.limits.selfTestMg).forEach(([low, high], axis) => {
        expect(shiftMg[axis]).toBeGreaterThan(low);
        expect(shiftMg[axis]).toBeLessThan(high);
      });
    });

    test('a unit at rest gives still, live samples of 1 g', async () => {
      await sensor.start();
      const samples = [];
      while (samples.length < 60) samples.push(...(await clock.sleep(40).then(() => sensor.read())).samples);
      expect(length(centroid(samples)) / 4096).toBeCloseTo(1, 0.5);
      expect(judgeStillness(samples, 4096, { scatterMg: 4, driftMg: 2 }).still).toBe(true);
      expect(sampleFault(samples, sensorScale(recipe.sensor))).toBeNull();
    });

    test('a FIFO left too long reports its overrun', async () => {
      await sensor.start();
      await clock.sleep(500);
      const { samples, overrun } = await sensor.read();
      expect([samples.length, overrun]).toEqual([32, true]);
    });

    test('the thermometer reads room temperature', async () => {
      const thermometer = createThermometer({ bus }, socket.thermometer, clock);
      await thermometer.identify();
      expect(Math.abs((await thermometer.readCelsius()) - 25)).toBeLessThan(15);
    });

    test('the whole page is written and read back, and asking about the lock changes nothing', async () => {
      const bytes = Uint8Array.from({ length: 252 }, (_, i) => (i * 37) % 256);
      await store.write(bytes);
      expect(await store.isLocked()).toBe(false);
      expect(await store.read()).toEqual(bytes);
      await expect(store.write(new Uint8Array(253))).rejects.toThrow(/do not fit/);
    });

    test('a port that is opened again still works', async () => {
      await bus.close();
      expect(await bus.probe(0x1d)).toBe(true);
    });

    if (name !== 'physical' || process.env.PLUMBLINE_TEST_LOCK === 'for-ever') {
      test('a lock is for ever', async () => {
        const before = await store.read();
        await store.lock();
        expect(await store.isLocked()).toBe(true);
        await expect(store.write(new Uint8Array(8))).rejects.toThrow(/refused the write/);
        expect(await store.read()).toEqual(before);
      });
    }
  });
}
