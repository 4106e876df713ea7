import { expect, test } from 'vitest';
import { testDatabase } from '@/test/database';
import { recipeLike, testStation, unique } from '@/test/station';
import { pilotUnits } from '../quality/limits/runs';
import { builtInRecipe } from '../recipes/built-in';
import { withProposals } from '../recipes/proposal';
import { findRecipe } from '../records/recipes/find';
import { saveRecipe } from '../records/recipes/save';
import { findRun } from '../records/runs/find';
import { COMMAND_LINE } from '../roles/roles';
import { playPilot, rigFactsOf } from '../simulation/pilot';
import { playUnit } from '../simulation/play';
import { pilotLotOf } from './pilot-lot';
import { progressOf } from './progress';
import { checklistOf } from './release';
import { saveStep } from './saved-steps';

const database = await testDatabase();
const unitOf = (poses) => ({
  rateHz: 100,
  stillSeconds: 60,
  poses,
  directions: poses,
  bestSeconds: 1,
  allan: [],
  models: [],
  scatterMg: [1, 1, 1],
  noiseUgPerRootHz: [140, 140, 140],
  capture: { seconds: 1, uncertaintyMg: 0.1 },
  settling: null,
  cubic: null,
  errors: null,
  notes: [],
  warnings: [],
});

async function product(change = () => undefined, base = undefined) {
  const name = await recipeLike(database, change, base);
  const latest = () => findRecipe(database, name, 'real');
  return {
    name,
    latest,
    note: async (note) => saveStep(database, COMMAND_LINE, await latest(), note),
    edit: async (path, value) =>
      saveRecipe(database, COMMAND_LINE, withProposals((await latest()).definition, [{ path, value }])),
    progress: async () => progressOf(database, COMMAND_LINE, await latest(), true),
    unmet: async () =>
      (await checklistOf(database, COMMAND_LINE, name)).checks.flatMap(({ met, title }) => (met ? [] : title)).join(),
  };
}

test('a step with nothing measured is not ticked, and a limit that a plan left wide is told at the release', async () => {
  const { note, edit, progress, unmet } = await product();
  for (const step of ['poses', 'characterisation', 'pilot']) await note({ step, done: true, needMg: 10 });
  expect((await progress()).done).toEqual(['poses']);
  expect(await unmet()).toMatch(/product's need/);
  await edit('limits.worstErrorMg', 10);
  expect(await unmet()).not.toMatch(/product's need/);
});

test("two people's characterised units are all kept, for as long as the sensor stays", async () => {
  const { note, edit, progress, unmet } = await product();
  const step = 'characterisation';
  await Promise.all([24, 25, 26].map((poses) => note({ step, done: true, addUnits: [unitOf(poses)] })));
  await note({ step, leaveOutUnit: unitOf(25) });
  await edit('sensor.address', '0x1C');
  expect((await progress()).characterised.map(({ poses }) => poses).sort()).toEqual([24, 26]);
  expect(await unmet()).not.toMatch(/characterised/);

  await edit('sensor', builtInRecipe('lsm6dso-cube').sensor);
  expect(await progress()).toEqual({ done: [] });
  expect(await unmet()).toMatch(/characterised/);
  await expect(note({ step, baseVersion: 2, addUnits: [unitOf(24)] })).rejects.toThrow(/sensor .* has changed/);
});

test('a pilot says why its units did not pass, and whether they can show their fixture', async () => {
  const { name, latest } = await product((recipe) => (recipe.limits.worstErrorMg = 10), 'mma8451-octahedron');
  const { play } = await testStation(database, { recipe: name });
  await play();
  const { run } = await play();
  expect(await pilotLotOf(database, await latest(), true)).toMatchObject({
    units: 2,
    passed: 0,
    troubles: [{ outcome: 'fail', cause: 'worstError', units: 2, runId: run.runId, message: run.message }],
    fixture: { learnable: false, survey: null },
  });
});

test.each([{ automated: true }, { sockets: 2, apart: true }])(
  "a simulated pilot holds its units in the poses of the station's own socket, with %j",
  async (options) => {
    const { name, latest } = await product();
    const rig = { ...options, jigSeed: undefined, fixture: 'station-jig', recipe: name };
    const { station } = await testStation(database, rig);
    const hands = station.allHands.at(-1);
    const errorsOf = ({ measurements }) =>
      measurements.filter((one) => /^check\d\.angle/.test(one.name)).map(({ value }) => value);
    // It is stopped after its first unit.
    let asked = 0;
    const signal = Object.defineProperty({}, 'aborted', { get: () => asked++ > 0 });
    await playPilot(database, { recipe: name, fixture: hands.socket.view.fixture }, rigFactsOf(station), signal, 1);
    const [piloted] = await pilotUnits(database, await latest(), true);
    const { runId } = await playUnit({ hands }, unique('U'), { seed: '1 0' });
    const own = await findRun(database, runId);
    expect([piloted.fixture, errorsOf(own).length]).toEqual([own.fixture, 2]);
    // Only the seatings differ.
    errorsOf(own).forEach((degrees, i) => expect(Math.abs(errorsOf(piloted)[i] - degrees)).toBeLessThan(0.15));
  },
);
