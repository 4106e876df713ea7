import { describe, expect, test } from 'vitest';
import { PLUGINS, PRODUCTS } from '@/benchmarks/plant-trial/products';
import { cuttable, testDatabase } from '@/test/database';
import { recipeLike, testStation, unique } from '@/test/station';
import { builtInRecipe } from '../../recipes/built-in';

const database = await testDatabase();
const QUICK = 'mma8451-tetrahedron';
const productNamed = (name) => PRODUCTS.find((one) => one.name === name);
const recipeOf = (name, change) =>
  recipeLike(database, (one) => Object.assign(one, productNamed(name).recipe, { name: one.name }, change));
/** Whatever is scanned from now on, the unit in the socket stays. */
const keepSeated = ({ hands, bench }) => (hands.slips.insert = () => bench.insert(bench.unit));

describe('another unit takes the place of the one that was scanned', () => {
  async function withOther(lockPolicy) {
    const rig = await testStation(database, {
      recipe: await recipeLike(database, (one) => (one.lockPolicy = lockPolicy), QUICK),
    });
    await rig.play();
    const other = rig.bench.unit;
    await rig.socket.changeSetup({ recipe: QUICK });
    return { ...rig, other, before: other.memory.save() };
  }

  test.each(['never', 'automatic'])(
    'at "Put the unit down": one with a block (lock: %s) is left alone',
    async (policy) => {
      const { play, bench, atText, other, before } = await withOther(policy);
      atText('Checking the unit', () => bench.surroundings.shake(800));
      atText('Put the unit down for its self-test', () => bench.insert(other));
      const { run } = await play();
      expect([run.outcome, run.cause, run.memory]).toEqual(['error', 'unit-changed', 'untouched']);
      expect(other.memory.save()).toEqual(before);
    },
  );

  test("in the middle of the write: its lock is not taken for the first one's", async () => {
    const { play, bench, atText, other } = await withOther('automatic');
    atText('Writing the block', () => {
      const { memory } = bench.unit;
      memory.onChange = () => ((memory.onChange = null), bench.exchange(other));
    });
    const { run, result } = await play();
    expect([run.outcome, run.locked, result.advice]).toEqual(['error', false, expect.not.stringMatching(/Scrap/)]);
  });
});

describe('an MLX90381', () => {
  const unlocked = (writeBudget) =>
    recipeLike(
      database,
      (one) => Object.assign(one, { lockPolicy: 'never', store: { ...one.store, writeBudget } }),
      'mlx90381',
    );

  test('does not pass under a second serial', async () => {
    const rig = await testStation(database, { recipe: await unlocked(3) });
    const first = await rig.play();
    keepSeated(rig);
    expect(first.run).toMatchObject({ outcome: 'pass', chipId: expect.stringMatching(/^[0-9A-F]{12}$/) });
    expect((await rig.play()).run).toMatchObject({
      cause: 'wrong-serial',
      message: expect.stringContaining(first.run.serial),
    });
  });

  test('takes its write budget with it to another serial', async () => {
    const rig = await testStation(database, { recipe: await unlocked(1) });
    rig.atText('Writing the block', () => {
      const { memory } = rig.bench.unit;
      memory.onChange = () => ((memory.onChange = null), rig.bench.programmerCable.unplug());
    });
    expect((await rig.play()).run).toMatchObject({ outcome: 'error', memory: 'writing' });
    rig.bench.programmerCable.plugIn();
    keepSeated(rig);
    expect((await rig.play()).run).toMatchObject({ cause: 'worn-out', mtpWrites: [] });
  });
});

test('a console unit that resets during the write does not pass, whatever its store', async () => {
  const { built } = productNamed('plug-in store');
  const rig = await testStation(database, { recipe: await recipeOf('plug-in store'), plugins: PLUGINS });
  const { bench } = rig;
  rig.hands.slips.insert = () => bench.insert(bench.build(built, unique('U')));
  expect((await rig.play()).run.outcome).toBe('pass');
  rig.atText('Writing the block', () => (bench.unit.memory.onChange = () => bench.unit.talker.powerCycle()));
  expect((await rig.play()).run).toMatchObject({ outcome: 'error', cause: 'unit-changed' });
});

test.each(['thermal', 'console, thermal'])(
  'a parked unit is not taken for a new one under another label: %s',
  async (name) => {
    const rig = await testStation(database, { recipe: await recipeOf(name) });
    const serial = unique('T');
    rig.hands.playing = true;
    await rig.socket.scan(serial);
    expect((await rig.socket.finished()).result.status).toBe('parked');
    keepSeated(rig);
    await rig.socket.changeSetup({ recipe: await recipeOf(name, { thermal: null }) });
    expect((await rig.play()).run).toMatchObject({
      cause: 'wrong-serial',
      message: expect.stringContaining(`parked as ${serial}`),
    });
  },
);

test('a chip that passes elsewhere while its first run waits for the database does not pass twice', async () => {
  const recipe = await recipeOf('console, no store');
  const link = await cuttable(database.url);
  const first = await testStation(link.database, { recipe });
  const second = await testStation(database, { recipe });
  const piece = unique('piece');
  for (const { hands, bench } of [first, second])
    hands.slips.insert = () => bench.insert(bench.build({ ...builtInRecipe('console-cube'), store: null }, piece));
  let elsewhere;
  first.atText('Fitting', link.cut);
  first.when(
    ({ prompt }) => prompt.kind === 'waiting',
    () => (elsewhere = second.play().finally(link.mend)),
  );
  const { run } = await first.play();
  expect([(await elsewhere).run.outcome, run.outcome, run.cause]).toEqual(['pass', 'error', 'wrong-serial']);
});
