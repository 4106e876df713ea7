import { expect, onTestFinished, test } from 'vitest';
import { VirtualClock } from '@/lib/core/clock';
import { builtInRecipe } from '@/lib/recipes/built-in';
import { adapterSchema, connectSockets } from '../rig';
import { Bench } from '../simulator/bench';
import { simulatedRig } from '../simulator/rig';
import { M24IdPage } from '../stores/m24';

const recipe = builtInRecipe('mma8451-cube');
const BLOCK = Uint8Array.from({ length: 90 }, (_, i) => i + 1);

function wired() {
  const clock = new VirtualClock();
  const bench = new Bench(clock, { seed: 1, adapter: 'buspirate' });
  const { memory } = bench.insert(bench.build(recipe, 1));
  const [bus] = connectSockets(simulatedRig('pirate', { adapter: 'buspirate' }), clock, () => ({
    binding: bench.cable,
  }));
  onTestFinished(() => bus.close());
  return { cable: bench.cable, memory, store: new M24IdPage(bus, recipe.store, clock) };
}

test('it runs at 100 kHz unless the rig file says otherwise', () => {
  const speedOf = (type, more) => adapterSchema.parse({ type, port: 'P', ...more }).speedKhz;
  expect([speedOf('buspirate'), speedOf('buspirate', { speedKhz: 400 }), speedOf('i2cdriver')]).toEqual([
    100, 400, 400,
  ]);
});

test('with every repeated START left out, reads and lock queries are right and write nothing', async () => {
  const { cable, memory, store } = wired();
  cable.adapter.risesLate = () => true;
  await store.write(BLOCK);
  const { writes } = memory;
  expect([await store.read(BLOCK.length), await store.isLocked(), memory.writes]).toEqual([BLOCK, false, writes]);
  await store.lock();
  expect([await store.isLocked(), memory.writes, memory.array.size]).toEqual([true, writes + 1, 0]);
});

test('no more bytes for the bus are sent at once than its UART holds', async () => {
  const { cable, store } = wired();
  const sizes = [];
  cable.onWrite = (bytes) => sizes.push(bytes.length);
  await store.write(BLOCK);
  expect(Math.max(...sizes)).toBe(4);
});
