import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { worstError } from '@/benchmarks/population';
import { respond } from '@/hardware/simulator/world/truth';
import { M24_BLOCK_OFFSET } from '@/hardware/stores/m24';
import { testDatabase } from '@/test/database';
import { recipeLike, testStation, unique } from '@/test/station';
import { decodeBlock } from '../../calibration/block';
import { applyCalibration } from '../../calibration/calibration';
import { axesOf, permute } from '../../calibration/frames';
import { captureNoiseMg } from '../../calibration/capture/averaging';
import { gravityAt } from '../../calibration/fixtures/pose-sets';
import { angleDeg, distance, invert, scale, subtract, transform } from '../../calibration/maths/vector';
import { BUILT_IN_RECIPES } from '../../recipes/built-in';
import { currentCaptures } from '../../records/run';
import { findRun } from '../../records/runs/find';
import { playSurvey } from '../../simulation/play';

const database = await testDatabase();
const blockIn = (memory) => decodeBlock(memory.idPage.subarray(M24_BLOCK_OFFSET));
const PERFECT_JIG = { poseDeg: 0, seatingDeg: 0 };

test.each(BUILT_IN_RECIPES.filter(({ name, store }) => name.startsWith('mma8451') && store))(
  '$name takes a good unit to locked',
  async ({ name, thermal }) => {
    const { play, bench } = await testStation(database, { recipe: name });
    const { run, memory } = await play();
    expect(run).toMatchObject({ outcome: 'pass', locked: true, simulated: true, recipe: name });
    expect(run.coefficients).toHaveLength(thermal ? 36 : 12);
    expect([memory.locked, memory.writes]).toEqual([true, thermal ? 3 : 2]);
    expect(Buffer.from(blockIn(memory).bytes).toString('hex')).toBe(run.block);
    expect(blockIn(memory).serial).toBe(run.serial);
    expect(worstError(bench.unit.truth, run.fit).radialMg).toBeLessThan(2 * run.fit.uncertainty.worstRadialMg);
    expect(run.steps.slice(-5).map((step) => step.name)).toEqual(['fit', 'commit', 'write', 'read back', 'lock']);
  },
);

test("AN4399's octahedron readings end in the unit's memory as the published coefficients", async () => {
  const { gain, offset } = JSON.parse(fs.readFileSync('examples/published.json', 'utf8'))['octahedron.csv'];
  const measured = fs
    .readFileSync('examples/octahedron.csv', 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(',').map(Number));
  const replay = (gravity) => {
    const row = measured.find(([pitchDeg, rollDeg]) => angleDeg(gravityAt({ pitchDeg, rollDeg }), gravity) < 0.001);
    return row ? scale(row.slice(2), 1 / 4096) : transform(invert(gain), subtract(gravity, offset));
  };
  // The note's method is ordinary least squares, and its sensor leaves 4 mg that no linear model follows.
  const recipe = await recipeLike(
    database,
    (one) => (one.fit = { model: 'linear12', weighted: false, unmodelledMg: 4 }),
    'mma8451-octahedron',
  );
  const { run, memory } = await (
    await testStation(database, { recipe, jig: PERFECT_JIG })
  ).play(unique('AN4399'), { replay });
  expect([run.outcome, run.locked, memory.locked]).toEqual(['pass', true, true]);
  // A capture's noise is 0.1 mg, which leaves 0.07 mg on a gain.
  [...gain.flat(), ...offset].forEach((published, i) =>
    expect(Math.abs(blockIn(memory).calibration.coefficients[i] - published)).toBeLessThan(2.5e-4),
  );
});

test.each([
  ['offset', /^offset\./],
  ['gain', /^gain\./],
  ['cross-axis', /^crossAxis\./],
  ['noise', /^noise\./],
  ['self-test', /^selfTest\./],
])('a unit with a bad %s fails, unwritten, and is told why', async (defect, cause) => {
  const { run, result, memory } = await (await testStation(database)).play(undefined, { defect });
  expect(run).toMatchObject({ outcome: 'fail', cause: expect.stringMatching(cause), memory: 'untouched', block: null });
  expect(memory.writes).toBe(0);
  expect(result.message).toMatch(/ is -?[\d.]+ .*; the limit is /);
  expect(result.advice).toMatch(/reject/);
});

test.each([
  [{ x: 'right', y: 'forward', z: 'up' }, 'ned', [0, 0, 1], [1, 0, 0]],
  [{ x: 'down', y: 'back', z: 'left' }, 'android', [0, 0, 1], [0, -1, 0]],
  [{ x: 'forward', y: 'right', z: 'down' }, 'windows', [0, 0, -1], [0, 1, 0]],
])('a chip mounted %j is calibrated into the %s frame', async (mounting, frame, flat, noseDown) => {
  const recipe = await recipeLike(database, (one) => Object.assign(one, { mounting, frame }), 'mma8451-jig-free');
  const { play, bench } = await testStation(database, { recipe });
  const { calibration } = blockIn((await play()).memory);
  const toChip = [1, 2, 3]
    .map((channel) => axesOf(mounting).findIndex((axis) => Math.abs(axis) === channel))
    .map((at) => Math.sign(axesOf(mounting)[at]) * (at + 1));
  const read = (gravity) =>
    applyCalibration(calibration, scale(permute(toChip, respond(bench.unit.truth, gravity)), 4096)).g;
  expect(distance(read([0, 0, 1]), flat)).toBeLessThan(0.003);
  // Levelling cannot see the chip's turn about the vertical.
  expect(distance(read([1, 0, 0]), noseDown)).toBeLessThan(0.06);
});

describe('posing', () => {
  test('a wrong pose is named and not captured', async () => {
    const { play, hands, atPose, when } = await testStation(database);
    let said;
    atPose('3', () => hands.act('wrong-pose'));
    when(
      ({ live }) => live?.objection,
      ({ live }) => ((said = live.objection), hands.act('play')),
    );
    const { run } = await play();
    expect(said).toBe('This is check pose 1, not pose 3.');
    expect([run.outcome, run.captures.length]).toEqual(['pass', 10]);
  });

  test('one pose is redone alone, and both captures are kept', async () => {
    const { play, socket, atPose } = await testStation(database);
    atPose('5', ({ id, step }) => socket.command({ type: 'redo', activity: id, step, label: '2' }));
    const { run } = await play();
    expect(run.captures.map(({ label }) => label).join()).toBe('3,check1,4,2,1,check2,2,5,6,8,7');
    expect(currentCaptures(run.captures).find(({ label }) => label === '2').sequence).toBe(6);
  });

  test('a badly seated pose is named, and asked for again', async () => {
    const { play, bench, atPose, when } = await testStation(database);
    let asked;
    atPose('4', () => bench.surroundings.turnTo(gravityAt({ pitchDeg: -21, rollDeg: 84 }), 700));
    when(
      ({ prompt }) => prompt.again,
      ({ prompt }) => (asked = prompt),
    );
    const { run } = await play();
    expect(asked).toMatchObject({ label: '4', again: expect.stringMatching(/disagrees/) });
    expect(run.outcome).toBe('pass');
    expect(run.steps.find(({ name }) => name === 'compare poses').detail).toMatch(/pose 4 capture disagrees/);
  });

  test('a pose that is wrong every time is kept, and fails the unit', async () => {
    const { play, bench } = await testStation(database);
    bench.jig.bend(gravityAt({ pitchDeg: -16, rollDeg: 84 }), 5);
    const { run, memory } = await play();
    expect([run.outcome, run.cause, memory.writes]).toEqual(['fail', 'fit.angle', 0]);
    expect(run.captures.filter(({ label }) => label === '4')).toHaveLength(2);
  });

  test('a shake delays a capture and does not spoil it', async () => {
    const { play, hands, when } = await testStation(database);
    when(
      ({ live }) => live?.progress > 0.7,
      () => hands.act('shake'),
    );
    const { run } = await play();
    expect(run.steps.find(({ name }) => name === 'pose 3').durationMs).toBeGreaterThan(3000);
    expect(Math.max(...run.captures[0].noiseMg)).toBeLessThan(1);
  });

  test('a capture lasts until it meets its target, and on a vibrating bench it takes longer and says why', async () => {
    const lengths = [];
    for (const vibrationG of [0, 0.001]) {
      const { play, bench, socket } = await testStation(database);
      let said = null;
      bench.surroundings.vibrationG = vibrationG;
      socket.subscribe(({ activity }) => (said ??= activity?.live?.slow));
      const { run } = await play();
      expect(run.outcome).toBe('pass');
      const timely = run.captures.filter(({ samples }) => samples.length < 300);
      expect(timely.length).toBeGreaterThan(5);
      expect(Math.max(...timely.map(captureNoiseMg))).toBeLessThanOrEqual(0.1);
      expect(
        [said, run.steps.find(({ name }) => name === 'pose 1').detail].map((text) => /bench vibrates/.test(text)),
      ).toEqual([vibrationG > 0, vibrationG > 0]);
      lengths.push(run.captures.flatMap(({ samples }) => samples).length / 10);
    }
    // With its slow part, the noise of 0.70 mg needs 56 samples, and with the bench's 1 mg it needs 237.
    expect(lengths[0] / 56).toBeCloseTo(1.1, 0.6);
    expect(lengths[1] / 237).toBeCloseTo(1.1, 0.6);
  });

  test('a recipe with neither a target nor an order takes fixed captures, by number', async () => {
    const recipe = await recipeLike(database, ({ capture, poses }) => delete capture.targetMg && delete poses.order);
    const { run } = await (await testStation(database, { recipe })).play();
    expect(run.captures.map(({ label }) => label).join()).toBe('1,2,3,4,5,6,7,8,check1,check2');
    expect(new Set(run.captures.map(({ samples }) => samples.length))).toEqual(new Set([50]));
  });

  test('a command for an earlier step is refused', async () => {
    const { play, socket, atPose } = await testStation(database);
    const refusals = [];
    atPose('3', ({ id, step }) => {
      for (const command of [
        { type: 'redo', step: step - 1, label: '1' },
        { type: 'lock', step },
        { type: 'redo', step, label: '7' },
        { type: 'abort', activity: 'old' },
      ]) {
        try {
          socket.command({ activity: id, ...command });
        } catch ({ code }) {
          refusals.push(code);
        }
      }
    });
    expect((await play()).run.outcome).toBe('pass');
    expect(refusals).toEqual(Array(4).fill('conflict'));
  });

  test('abort keeps the captures so far', async () => {
    const { play, socket, atPose } = await testStation(database);
    atPose('4', ({ id }) => socket.command({ type: 'abort', activity: id }));
    const { run, memory } = await play();
    expect([run.outcome, run.captures.length, memory.writes]).toEqual(['aborted', 2, 0]);
  });
});

describe('lock policy', () => {
  test('never: written, unlocked, and free to be run again', async () => {
    const { play } = await testStation(database, {
      recipe: await recipeLike(database, (one) => (one.lockPolicy = 'never')),
    });
    const first = await play();
    const second = await play(first.run.serial);
    expect([first.run.memory, second.run.outcome, second.memory.locked]).toEqual(['written', 'pass', false]);
    expect(second.run.runId).not.toBe(first.run.runId);
  });

  test.each([
    ['lock', 'pass', true],
    ['abort', 'aborted', false],
    ['nothing', 'error', false],
  ])('confirm: a scan does not lock, and %s ends in %s', async (type, outcome, locked) => {
    const { socket, hands, bench, when } = await testStation(database, {
      recipe: await recipeLike(database, (one) => (one.lockPolicy = 'confirm')),
    });
    const asked = new Promise((resolve) => when(({ prompt }) => prompt.kind === 'confirm-lock', resolve));
    hands.playing = true;
    hands.nextUnit = { seed: 1 };
    await socket.scan(unique('U'));
    const { id, step } = await asked;
    await expect(socket.scan('NEXT-1')).rejects.toThrow(/busy/);
    expect(bench.unit.memory.locked).toBe(false);
    if (type !== 'nothing') socket.command({ type, activity: id, step });
    expect((await socket.finished()).result.outcome).toBe(outcome);
    expect([bench.unit.memory.locked, (await findRun(database, id)).locked]).toEqual([locked, locked]);
  });
});

test('a survey is a versioned record that later runs name, and it makes them better', async () => {
  const { station, play, bench } = await testStation(database);
  const before = (await play()).run;
  await playSurvey(station);
  expect(bench.unit.memory.writes).toBe(0);
  await playSurvey(station);
  const after = (await play()).run;
  expect([before.fixtureVersion, after.fixtureVersion]).toEqual([null, 2]);
  expect(after.survey.poses).toHaveLength(10);
  expect(worstError(bench.unit.truth, after.fit).vectorMg).toBeLessThan(
    worstError(bench.unit.truth, before.fit).vectorMg / 2,
  );
});

test('a guard band fails a unit that is inside its limit by less than its uncertainty', async () => {
  const { run } = await (await testStation(database)).play();
  const { value } = run.measurements.find(({ name }) => name === 'mounting');
  const withBand = async (guardBand) => {
    const recipe = await recipeLike(database, ({ limits }) =>
      Object.assign(limits, { mountingDeg: value + 0.05, guardBand }),
    );
    return (await (await testStation(database, { recipe })).play()).run;
  };
  expect((await withBand(0)).outcome).toBe('pass');
  expect(await withBand(2)).toMatchObject({
    outcome: 'fail',
    cause: 'mounting',
    message: expect.stringMatching(/guard band/),
  });
});

// Its check poses miss by about as much as the fit's uncertainty can explain, so some units fall on each side of that.
test('on the jig of a first start, every good unit passes and states about the same error', async () => {
  const { play } = await testStation(database, { jigSeed: 'simulator-jig', seed: 5 });
  const stated = [];
  for (let seed = 0; seed < 30; seed++) {
    const { run } = await play(unique('U'), { seed });
    expect(run.outcome).toBe('pass');
    stated.push(run.fit.uncertainty.worstVectorMg);
  }
  expect(Math.max(...stated) / Math.min(...stated)).toBeLessThan(1.6);
});
