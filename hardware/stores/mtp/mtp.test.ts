import { describe, expect, test } from 'vitest';
import { VirtualClock } from '@/lib/core/clock';
import { builtInRecipe } from '@/lib/recipes/built-in';
import { connectProgrammer } from '../../rig';
import { Bench } from '../../simulator/bench';
import { simulatedRig } from '../../simulator/rig';
import { Mlx90381, mlx90381Schema } from './mlx90381';
import { PinBus } from './pin-bus';

const recipe = builtInRecipe('mlx90381');
const allow = async () => undefined;

function wired() {
  const clock = new VirtualClock();
  const bench = new Bench(clock, { seed: 1, world: 'rough' });
  const { memory } = bench.insert(bench.build(recipe, 1));
  const pins = connectProgrammer(simulatedRig('mtp').sockets[0], clock, () => ({ binding: bench.programmerCable }));
  const bus = new PinBus(pins, clock);
  const toWriteMode = async () => {
    await bus.activate();
    await bus.write(0x44, [0x544e]);
    await bus.write(0x46, [0x0077]);
  };
  return { bench, clock, memory, pins, bus, toWriteMode, part: new Mlx90381(pins, recipe.store, clock) };
}

describe('the simulated part', () => {
  test('ignores I²C until it is activated, and again after its timeout', async () => {
    const { bus, clock, memory } = wired();
    await expect(bus.write(0x44, [0x544e])).rejects.toThrow(/stopped listening/);
    await bus.letGo();
    await bus.activate();
    expect(await bus.write(0x44, [0x544e])).toBe(true);
    await clock.sleep(31);
    await expect(bus.read(0x20, 1)).rejects.toThrow(/stopped listening/);
    expect(memory.writes).toBe(0);
  });

  test.each([
    [8, 2, 'float', 'listening'],
    [7, 2, 'float', 'off'],
    [8, 10, 'float', 'off'],
    [8, 2, 'low', 'off'],
  ])('%i pulses of %i0 µs with SDA %s leave it %s', async (pulses, steps, sda, state) => {
    const { pins, memory } = wired();
    const pulse = [...Array(steps).fill([sda, 'high']), ...Array(steps).fill([sda, 'low'])];
    await pins.drive([...Array(25).fill(['low', 'float']), [sda, 'low'], ...Array(pulses).fill(pulse).flat()]);
    expect(memory.pins).toBe(state);
  });

  test('needs both keys, is upset by a second entry, and guards its factory words', async () => {
    const { bus, memory } = wired();
    await bus.activate();
    expect(await bus.write(0x46, [0x0077])).toBe(false);
    await bus.write(0x44, [0x544e]);
    expect(await bus.write(0x00, [1])).toBe(false);
    await bus.write(0x46, [0x0077]);
    expect([await bus.write(0x10, [1]), await bus.write(0x00, [1, 2]), memory.writes]).toEqual([false, false, 0]);
    await bus.write(0x44, [0x544e]);
    await expect(bus.read(0x20, 1)).rejects.toThrow(/does not acknowledge/);
  });

  test('loses a word that is written too soon', async () => {
    const { bus, clock, memory, toWriteMode } = wired();
    await toWriteMode();
    await bus.write(0x00, [0x11]);
    await bus.write(0x02, [0x22]);
    await clock.sleep(11);
    await bus.write(0x04, [0x33]);
    expect([0, 2, 4].map((address) => memory.cells.get(address).value)).toEqual([0x11, 0x83, 0x33]);
  });

  test('wears out, and dies for ever from one unused bit', async () => {
    const { bus, clock, memory, toWriteMode } = wired();
    await toWriteMode();
    for (let i = 0; i < 11; i++) await bus.write(0x00, [0x0f]).then(() => clock.sleep(11));
    expect([memory.cells.get(0).value, memory.dead]).toEqual([0x0e, false]);
    for (const word of [0x20, 0x01]) await bus.write(0x08, [word]).then(() => clock.sleep(11));
    expect(memory.dead).toBe(true);
  });
});

describe('the driver', () => {
  test.each([
    [0x00, 0x1000],
    [0x0e, 0x0001],
    [0x10, 0],
    [0x00, 0x10001],
    [0x00, -1],
  ])('refuses word %i = %i before it reaches the bus', async (address, value) => {
    const { bench, part } = wired();
    let sent = 0;
    bench.programmerCable.onWrite = () => sent++;
    await expect(
      part.writeWords(
        [
          [0x02, 1],
          [address, value],
        ],
        allow,
      ),
    ).rejects.toThrow(/outside the map/);
    await expect(part.tryRegisters([0x1000, 0, 0, 0, 0, 0])).rejects.toThrow(/outside the map/);
    expect(sent).toBe(0);
  });

  test('never enters calibration mode twice, even on a part that was left in it', async () => {
    const { part, memory, toWriteMode } = wired();
    await toWriteMode();
    await part.tryRegisters([1, 2, 3, 4, 5, 6]);
    await part.tryRegisters([6, 5, 4, 3, 2, 1]);
    expect([memory.registers, memory.pins]).toEqual([[6, 5, 4, 3, 2, 1], 'outputs']);
    await part.read();
    expect([memory.violations, memory.writes, memory.registers[0]]).toEqual([[], 0, 0x83]);
  });

  test('activates again after a stall, and writes each word once', async () => {
    const { part, memory, clock } = wired();
    const counted = [];
    memory.onChange = () => memory.writes === 2 && clock.skip(40);
    await part.writeWords(
      [
        [0, 1],
        [2, 2],
        [4, 3],
        [8, 4],
      ],
      async (addresses) => counted.push(...addresses),
    );
    expect([0, 2, 4, 8].map((address) => memory.cells.get(address))).toMatchObject(
      [1, 2, 3, 4].map((value) => ({ value, writes: 1 })),
    );
    expect([counted, memory.violations]).toEqual([[0, 2, 4, 8], []]);
  });

  test('works through a 16 ms latency timer, and a lock then forbids writes', async () => {
    const { bench, part, memory } = wired();
    bench.programmerCable.lowLatencyMs = 16;
    await part.writeWords(
      [
        [0, 1],
        [2, 2],
      ],
      allow,
    );
    await part.lock(allow);
    expect([await part.isLocked(), await part.readWords([0, 2]), memory.violations]).toEqual([true, [1, 2], []]);
    await expect(part.writeWords([[0, 5]], allow)).rejects.toThrow(/refuses a write/);
  });

  const SIX_WORDS = [0, 2, 4, 6, 8, 10].map((address) => [address, 1]);

  test.each([20, 25])('writes six words at 16 ms latency to a part that times out after %i ms', async (timeoutMs) => {
    const { bench, part, memory } = wired();
    bench.programmerCable.lowLatencyMs = 16;
    memory.timeoutMs = timeoutMs;
    const counted = [];
    await part.writeWords(SIX_WORDS, async (addresses) => counted.push(...addresses));
    expect([await part.readWords(counted), memory.writes, memory.violations]).toEqual([[1, 1, 1, 1, 1, 1], 6, []]);
  });

  test('a stall after every word uses up no tries', async () => {
    const { part, memory, clock } = wired();
    memory.onChange = () => clock.skip(40);
    await part.writeWords(SIX_WORDS, allow);
    expect(memory.writes).toBe(6);
  });

  test('pins that hold their charge for want of pull-downs are named', async () => {
    const { bench, part, memory } = wired();
    bench.pins.pullDowns = false;
    await expect(part.writeWords(SIX_WORDS, allow)).rejects.toThrow(/100 kΩ pull-downs/);
    expect(memory.writes).toBe(0);
  });

  test('refuses a map whose fields overlap', () => {
    expect(
      mlx90381Schema.safeParse({ ...recipe.store, map: { ...recipe.store.map, FG_X: '00 7:2' } }).error.message,
    ).toMatch(/overlap/);
  });
});
