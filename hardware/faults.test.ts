import { expect, test } from 'vitest';
import { VirtualClock } from '@/lib/core/clock';
import { builtInRecipe, DEFAULT_RECIPE } from '@/lib/recipes/built-in';
import { ADAPTER_NAMES } from './adapters/catalogue';
import { createThermometer } from './instruments/catalogue';
import { connectSockets } from './rig';
import { createSensor } from './sensors/catalogue';
import { Bench } from './simulator/bench';
import { simulatedRig } from './simulator/rig';
import { createStore } from './stores/catalogue';

const recipe = builtInRecipe(DEFAULT_RECIPE);
const [socket] = simulatedRig('faults').sockets;

function wired(adapter) {
  const [socket] = simulatedRig('faults', { adapter }).sockets;
  const clock = new VirtualClock();
  const bench = new Bench(clock, { seed: 1, adapter });
  const unit = bench.insert(bench.build(recipe, 1));
  const [bus] = connectSockets({ sockets: [socket] }, clock, () => ({ binding: bench.cable, deadlineMs: 200 }));
  const thermometer = createThermometer({ bus }, socket.thermometer, clock);
  return {
    bench,
    unit,
    bus,
    clock,
    thermometer,
    sensor: createSensor({ bus }, recipe.sensor, clock),
    store: createStore({ bus }, recipe.store, clock),
  };
}

test.each(ADAPTER_NAMES)(
  '%s: a reply that never comes ends in an error, and the next call reconnects',
  async (adapter) => {
    const { bench, bus } = wired(adapter);
    await bus.check();
    bench.cable.loseNextReply = true;
    await expect(bus.probe(0x1d)).rejects.toThrow(/did not answer within 200 ms/);
    expect(await bus.probe(0x1d)).toBe(true);
  },
);

test.each(ADAPTER_NAMES)('%s: an unplugged adapter is named, and reconnects by itself', async (adapter) => {
  const { bench, bus } = wired(adapter);
  await bus.check();
  bench.cable.unplug();
  await expect(bus.check()).rejects.toThrow(/unplugged/);
  bench.cable.plugIn();
  expect(await bus.probe(0x1d)).toBe(true);
});

test('a port that does not exist is named', async () => {
  const [bus] = connectSockets(
    { sockets: [{ ...socket, adapter: { ...socket.adapter, port: 'no-such-port' } }] },
    new VirtualClock(),
  );
  await expect(bus.check()).rejects.toThrow(/There is no port no-such-port/);
});

test('a stuck bus is clocked free, and a shorted one is reported', async () => {
  const { bench, bus } = wired();
  await bus.check();
  bench.wire.stuck = 'until-recovery';
  await expect(bus.probe(0x1d)).rejects.toMatchObject({ code: 'bus' });
  expect(await bus.probe(0x1d)).toBe(true);
  bench.wire.stuck = 'shorted';
  await expect(bus.probe(0x1d)).rejects.toMatchObject({ code: 'bus' });
  await expect(bus.probe(0x1d)).rejects.toThrow(/even after recovery/);
});

test.each(ADAPTER_NAMES)('%s: a shorted bus is not taken for a part that answers', async (adapter) => {
  const { bench, bus, sensor } = wired(adapter);
  await bus.check();
  bench.wire.stuck = 'shorted';
  await expect(sensor.identify()).rejects.toThrow(/bus|line|does not answer/);
});

test('a write that an earlier connection left half sent is cancelled, not committed', async () => {
  const { bench, unit, bus } = wired();
  bench.cable.adapter.receive(Uint8Array.of(0x73, 0x58 << 1));
  bench.cable.adapter.receive(Uint8Array.of(0xc0 + 9, 0x00, 0x04, 0x01));
  await bus.check();
  expect(unit.memory.writes).toBe(0);
});

test.each(ADAPTER_NAMES)('%s: a write-protected memory is not taken for a locked one', async (adapter) => {
  const { unit, store } = wired(adapter);
  unit.memory.fault = 'write-protected';
  await expect(store.isLocked()).rejects.toThrow(/WC pin is high/);
});

test.each(ADAPTER_NAMES)('%s: asking about the lock starts no write cycle', async (adapter) => {
  const { unit, store } = wired(adapter);
  expect(await store.isLocked()).toBe(false);
  expect(unit.memory.writes).toBe(0);
});

test('the simulated memory is busy after a write, and wraps its page', async () => {
  const { unit, bus, clock } = wired();
  await bus.write(0x58, [0x00, 0xff, 1, 2]);
  expect(await bus.probe(0x58)).toBe(false);
  await clock.sleep(5);
  expect(await bus.probe(0x58)).toBe(true);
  expect([unit.memory.idPage[255], unit.memory.idPage[0]]).toEqual([1, 2]);
});

test('the simulated sensor ignores settings outside standby', async () => {
  const { bus, sensor } = wired();
  await sensor.identify();
  await sensor.start();
  await bus.write(0x1d, [0x0e, 2]);
  expect([...(await bus.read(0x1d, [0x0e], 1))]).toEqual([0]);
});

test.each(ADAPTER_NAMES)('%s: a sensor that has gone is not read as samples of -1', async (adapter) => {
  const { unit, sensor } = wired(adapter);
  await sensor.identify();
  await sensor.start();
  unit.targets = [];
  await expect(sensor.read()).rejects.toThrow(/MMA8451Q at 0x1D\) does not answer/);
});

test('the thermometer reads below zero, and refuses a stored offset', async () => {
  const { bench, thermometer, clock } = wired();
  bench.surroundings.warmTo(-12.5, 1);
  await clock.sleep(2000);
  expect(await thermometer.readCelsius()).toBeCloseTo(-12.5, 1);
  bench.thermometer.registers.set(0x07, 128);
  await expect(thermometer.identify()).rejects.toThrow(/offset of 1.00 °C/);
});
