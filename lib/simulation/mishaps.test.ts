import { describe, expect, test } from 'vitest';
import { crossings } from '@/benchmarks/mishaps/combinations';
import { workShift } from '@/benchmarks/mishaps/trial';
import { testDatabase } from '@/test/database';
import { recipeLike, testStation, unique } from '@/test/station';
import { FLAT, gravityAt } from '../calibration/fixtures/pose-sets';
import { fitCaptures } from '../judging/fit-captures';
import { builtInRecipe } from '../recipes/built-in';
import { recipeSchema } from '../recipes/problems';
import { saveDisposition } from '../records/dispositions/save';
import { currentCaptures } from '../records/run';
import { findRun } from '../records/runs/find';
import { MISHAPS } from './mishaps';

const database = await testDatabase();
const EEPROM = builtInRecipe('mma8451-cube').store;
const MTP = builtInRecipe('module-mtp').store;
const rough = (recipe, more) => testStation(database, { recipe, world: 'rough', ...more });
const quickThermal = (one) => (one.thermal = { ...builtInRecipe('mma8451-thermal').thermal, stableSeconds: 5 });

test('a sample of the mishap trial locks no wrong unit, and states its errors honestly', async () => {
  // The benchmark has the recipes that are slow to simulate: MTP, noisy sensors' long captures, and most thermal ones.
  const quick = crossings().filter(({ store, capture }) => store?.part !== 'module-mtp' && capture.mostSeconds <= 3);
  const findings = [];
  for (const [seed, [mishap, { suits }]] of Object.entries(MISHAPS).entries()) {
    const needsThermal = !suits(builtInRecipe('mma8451-cube'));
    const recipes = quick.filter(({ thermal }) => Boolean(thermal) === needsThermal);
    let recipe;
    for (let at = 211 * seed; !recipe || !suits(recipe); at++)
      recipe = recipeSchema.safeParse(recipes[at % recipes.length]).data;
    findings.push(...(await workShift(database, { recipe, seed, units: [mishap, mishap], surveyed: seed % 7 === 0 })));
  }
  const ratios = findings.flatMap(({ ratio }) => ratio ?? []);
  expect(findings.filter(({ swapped, ratio }) => swapped || ratio > 3)).toEqual([]);
  expect(ratios.length).toBeGreaterThan(20);
  expect(ratios.filter((ratio) => ratio <= 1).length / ratios.length).toBeGreaterThanOrEqual(0.93);
});

test('a tilt sensor is within its stated error over its whole range', async () => {
  const units = new Array(24).fill(null);
  const findings = await workShift(database, {
    recipe: builtInRecipe('electrolytic-tilt'),
    seed: 900,
    units,
    surveyed: false,
  });
  expect(findings.filter(({ ratio }) => ratio !== null && ratio <= 1).length).toBeGreaterThanOrEqual(22);
});

describe('with no jig', () => {
  /** Lays the unit down so far out of level, whenever `isAskew` says so. */
  const askew = (bench, pitchDeg, isAskew) => (landing) =>
    bench.surroundings.turnTo(isAskew() ? gravityAt({ pitchDeg, rollDeg: 0 }) : landing, 700);
  const capturesOf = ({ captures }, wanted) => captures.filter(({ label }) => label === wanted).length;

  test.each(['flat', 'check2'])('a pose %s that lies 0.37° askew is asked for again', async (label) => {
    const sound = (await (await rough('mma8451-jig-free')).play()).run;
    const { play, hands, bench, socket } = await rough('mma8451-jig-free');
    let placings = 0;
    hands.slips.turn = askew(bench, 0.37, () => socket.view.activity.prompt.label === label && placings++ === 0);
    const { run } = await play();
    expect([run.outcome, capturesOf(sound, label), capturesOf(run, label)]).toEqual(['pass', 1, 2]);
    expect(run.fit.uncertainty.worstVectorMg).toBeLessThan(1.1 * sound.fit.uncertainty.worstVectorMg);
  });

  test('one that stays so widens the stated tilt to cover it, but not the length, and a sound unit passes', async () => {
    const { play, hands, bench, socket } = await testStation(database, { recipe: 'mma8451-jig-free' });
    hands.slips.turn = askew(bench, 0.4, () => socket.view.activity.prompt.label === 'check2');
    const { run } = await play();
    const { worstVectorMg, worstRadialMg } = run.fit.uncertainty;
    const others = currentCaptures(run.captures).filter(({ label }) => label !== 'check2');
    const sound = fitCaptures({ recipe: run.recipeDefinition, survey: null }, others).uncertainty;
    // A lean of 0.4° is 7 mg.
    expect([run.outcome, worstVectorMg > 7, sound.worstVectorMg < 7]).toEqual(['pass', true, true]);
    expect(worstRadialMg / sound.worstRadialMg).toBeCloseTo(1, 3);
  });

  test.each([
    ['a quarter turn', { x: 'left', y: 'back', z: 'up' }],
    ['a half turn', { x: 'back', y: 'right', z: 'up' }],
    ['mirrored in x', { x: 'back', y: 'left', z: 'up' }],
    ['mirrored in y', { x: 'forward', y: 'right', z: 'up' }],
  ])('a chip that is %s out fails, unwritten', async (_, mounting) => {
    const { play, hands, bench } = await rough('mma8451-jig-free');
    hands.slips.insert = () => bench.insert(bench.build({ ...builtInRecipe('mma8451-jig-free'), mounting }, 1));
    const { run, memory } = await play();
    expect([run.outcome, run.cause, memory.writes]).toEqual([
      'fail',
      expect.stringMatching(/^(front|right)\.angle$/),
      0,
    ]);
  });

  test.each(['ellipsoid10', 'ellipsoid7', 'sphere4'])(
    'a flat pose that lay on swarf shows in the stated error of %s',
    async (model) => {
      const loosen = (one) => {
        one.fit = { ...one.fit, model, unmodelledMg: model === 'sphere4' ? 10 : 3 };
        one.limits = { ...one.limits, checkLengthMg: 80, checkAngleDeg: 6, worstErrorMg: 500 };
      };
      const { play, hands, bench, socket } = await rough(await recipeLike(database, loosen, 'mma8451-jig-free'));
      hands.slips.turn = askew(bench, 4, () => socket.view.activity.prompt.label === 'flat');
      const { run } = await play();
      // A lean of 4° is 70 mg.
      expect([run.outcome, run.fit.uncertainty.worstVectorMg > 70]).toEqual(['pass', true]);
    },
  );

  test('a sound unit passes, and its record says that the turn about the vertical is left out', async () => {
    const { run } = await (await rough('mma8451-jig-free')).play();
    expect([run.locked, run.errorLeavesOut[0]]).toEqual([true, expect.stringContaining('turn about the vertical')]);
  });
});

test.each([
  ['3', FLAT],
  ['6', [0, 0, -1]],
  ['4', [0, 1, 0]],
])('a unit that lies on the face next to pose %s is not captured', async (label, face) => {
  const recipe = await recipeLike(database, (one) => (one.capture.toleranceDeg = 20));
  const { play, hands, bench, socket } = await rough(recipe);
  const objections = new Set();
  socket.subscribe(({ activity }) => objections.add(activity?.live?.objection));
  hands.slips.turn = (landing) => {
    const wanted = socket.view.activity.prompt.label === label;
    bench.surroundings.turnTo(wanted ? face : landing, 700);
    if (wanted) void bench.clock.sleep(5000, true).then(() => bench.surroundings.turnTo(landing, 700));
  };
  const { run } = await play();
  expect([run.outcome, run.captures.length]).toEqual(['pass', 10]);
  expect(objections).toContain(`The unit lies on its housing, not in pose ${label}.`);
});

test('a capture away from its temperature is made again, after another soak', async () => {
  const { play, when, bench } = await rough(await recipeLike(database, quickThermal));
  when(
    ({ round, prompt }) => round?.includes('-10') && prompt.label === '4',
    () => bench.surroundings.warmTo(25, 4000),
  );
  const { run } = await play();
  const cold = run.captures.filter(({ stage }) => stage === 1);
  const used = [...new Map(cold.map((one) => [one.label, one.temperatureC])).values()];
  expect([run.locked, cold.length, used.filter((celsius) => Math.abs(celsius + 10) > 5)]).toEqual([true, 11, []]);
});

describe.each([
  ['an EEPROM', EEPROM],
  ['MTP', MTP],
])('with %s', (_, store) => {
  test('a unit that is swapped while parked is refused, and the right one goes on', async () => {
    const name = await recipeLike(database, (one) => quickThermal(Object.assign(one, { store })));
    const { play, hands, bench } = await rough(name);
    const [right, other] = [1, 2].map((seed) => bench.build({ ...builtInRecipe('mma8451-cube'), store }, seed));
    const visits = [right, other, right, right];
    hands.slips.insert = () => bench.insert(visits.shift());
    const serial = unique('U');
    expect((await play(serial)).run).toMatchObject({ status: 'parked', cause: 'wrong-serial', stagesDone: 1 });
    const { run } = await play(serial);
    expect([run.locked, right.memory.locked, other.memory.writes]).toEqual([true, true, 0]);
    expect(new Set(run.mtpWrites).size).toBe(run.mtpWrites.length);
  });

  test.each(['Saving the record', 'Writing the block', 'Locking'])(
    'an analogue unit that is swapped at "%s" is not locked',
    async (text) => {
      const { play, atText, bench } = await rough(
        await recipeLike(database, (one) => (one.store = store), 'mma7360-analog'),
      );
      const other = bench.build({ ...builtInRecipe('mma7360-analog'), store }, 2);
      atText(text, () => bench.exchange(other));
      expect([(await play()).run.outcome, other.memory.locked]).toEqual(['error', false]);
    },
  );
});

test('a unit keeps its mark through a retest, so MTP is not worn by it', async () => {
  const { play, atPose, socket } = await rough(
    await recipeLike(database, (one) => (one.store = MTP), 'mma7360-analog'),
  );
  const serial = unique('U');
  atPose('3', ({ id }) => socket.command({ type: 'abort', activity: id }));
  const first = (await play(serial)).run;
  const second = (await play(serial)).run;
  expect([second.locked, second.mark]).toEqual([true, first.mark]);
  expect(second.mtpWrites.filter((address) => first.mtpWrites.includes(address))).toEqual([]);
});

test('a block that fills its store takes the place of the mark', async () => {
  const fill = (one) =>
    Object.assign(one, {
      store: { part: 'm24512-d', address: '0x50' },
      fit: { ...one.fit, model: 'cubic15' },
      serial: { ...one.serial, maxLength: 28 },
    });
  const { run } = await (await rough(await recipeLike(database, fill, 'mma7360-analog'))).play('S'.repeat(28));
  expect(run.block.length / 2).toBeGreaterThan(124 - 8);
  expect(run.locked).toBe(true);
});

test('a digital unit that is swapped during its soak does not inherit a self-test', async () => {
  const { play, when, bench } = await rough(await recipeLike(database, quickThermal));
  const dead = bench.build(builtInRecipe('mma8451-cube'), 2, { defect: 'self-test' });
  when(
    ({ prompt }) => prompt.kind === 'soak',
    () => bench.exchange(dead),
  );
  expect([(await play()).run.cause, dead.memory.writes]).toEqual(['unit-changed', 0]);
});

test('a run that was parked with no mark starts again at its first temperature', async () => {
  const { play, socket, hands } = await rough(await recipeLike(database, quickThermal));
  const serial = unique('U');
  hands.playing = true;
  await socket.scan(serial);
  const { runId } = (await socket.finished()).result;
  await database.pool.query('UPDATE runs SET mark = NULL WHERE id = $1', [runId]);
  await play(serial);
  const run = await findRun(database, runId);
  expect([run.locked, run.captures.filter(({ stage }) => stage === 0).length]).toEqual([true, 20]);
});

test('a lot that is put on hold during a run stops it before the write', async () => {
  const { play, socket, when } = await rough(await recipeLike(database, (one) => (one.lockPolicy = 'automatic')));
  const lot = unique('L');
  await socket.changeSetup({ lot });
  const hold = { scope: 'lot', subject: lot.toLowerCase(), simulated: true, state: 'hold', reason: 'Recall' };
  let held;
  when(
    ({ prompt }) => prompt.kind === 'pose',
    () => (held = saveDisposition(database, { name: 'QA', simulated: true }, hold)),
  );
  const { run, memory } = await play();
  await held;
  expect([run.message, memory.writes]).toEqual([expect.stringContaining('is on hold'), 0]);
});
