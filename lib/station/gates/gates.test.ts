import { describe, expect, test } from 'vitest';
import { raiseAlarm } from '@/benchmarks/plant-trial/alarm';
import { cuttable, testDatabase } from '@/test/database';
import { recipeLike, testStation, unique } from '@/test/station';
import { addUser } from '../../access/users';
import { saveDisposition } from '../../records/dispositions/save';
import { findRun } from '../../records/runs/find';
import { saveSetting } from '../../records/settings/settings';
import { playSurvey } from '../../simulation/play';
import { askGates } from './gate';

const QA = { name: 'QA', simulated: false };
const QUICK = 'mma8451-tetrahedron';
const database = await testDatabase();
const decide = (subject, state, scope = 'unit') =>
  saveDisposition(database, QA, { scope, subject, state, simulated: true, reason: 'a test', toleranceMg: null });
const noStore = await recipeLike(database, (one) => (one.store = null), QUICK);
const isWaiting = ({ prompt }) => prompt.kind === 'waiting';
const gateSteps = ({ steps }) => steps.filter(({ name }) => name === 'gate').map(({ detail }) => detail);

/** A station whose next commit after a prompt loses its answer. QA scraps the unit before the link is back. */
async function scrappedInOutage(recipe, moment, request = /COMMIT/) {
  const link = await cuttable(database.url);
  const rig = await testStation(link.database, { recipe });
  rig.when(moment, () => link.failAt(request, 'lost answer'));
  rig.when(isWaiting, ({ title }) => decide(title, 'scrapped').then(link.mend));
  return rig.play();
}
const at = (text) => (activity) => activity.prompt.text === text;
const atVerdict = (activity) => at('Saving the record')(activity) && !activity.abortable;

test('gates are asked in their order, each at its own moments, and one that cannot tell is closed', async () => {
  const asked = [];
  const gates = [
    { name: 'first', at: ['scan', 'lock'], check: () => void asked.push('first') },
    { name: 'scan only', at: ['scan'], check: () => void asked.push('scan only') },
    { name: 'broken', at: ['lock'], check: () => JSON.parse('') },
    { name: 'last', at: ['scan', 'lock'], check: () => void asked.push('last') },
  ];
  await askGates(gates, 'scan');
  await expect(askGates(gates, 'lock')).rejects.toMatchObject({ gate: 'broken', moment: 'lock', code: 'internal' });
  expect(asked).toEqual(['first', 'scan only', 'last', 'first']);
});

describe('a scrap during an outage', () => {
  test.each([
    ['write', QUICK, at('Saving the record'), /COMMIT/, 'untouched', 0],
    ['lock', QUICK, at('Locking'), /COMMIT/, 'written', 1],
    ['write', 'mlx90381', at('Writing the block'), /COMMIT/, 'untouched', 0],
    ['lock', 'mlx90381', at('Locking'), /mtp_writes/, 'written', 2],
    ['verdict', noStore, atVerdict, /FOR UPDATE/, 'untouched', undefined],
  ])(
    'stops the %s on the next try, and the record says which gate (%s)',
    async (moment, recipe, prompt, request, state, writes) => {
      const { run, result, memory } = await scrappedInOutage(recipe, prompt, request);
      expect([result.outcome, run.outcome, run.memory, memory?.writes]).toEqual(['error', 'error', state, writes]);
      expect(run.mtpWrites).toHaveLength(recipe === 'mlx90381' ? writes : 0);
      expect(gateSteps(run)).toEqual([
        expect.stringMatching(`^Refused by "disposition" at the ${moment}. .* is scrapped`),
      ]);
    },
  );

  test.each([
    ['is locked', QUICK, /FOR UPDATE/],
    ['has its pass on record', noStore, /COMMIT/],
  ])('cannot undo the pass of a unit that %s, so the screen withholds it', async (_, recipe, request) => {
    const { run, result } = await scrappedInOutage(recipe, atVerdict, request);
    expect([run.outcome, run.disposition]).toEqual(['pass', 'scrapped']);
    expect(result).toMatchObject({
      outcome: 'pass',
      withheld: expect.stringMatching(/is scrapped/),
      advice: expect.stringMatching(/aside for QA/),
    });
  });
});

test("a hold, another recipe's serial rule and a recipe that is not offered do not keep a lock from being settled", async () => {
  const { play, bench, atText, socket } = await testStation(database, { recipe: QUICK });
  atText('Locking', () => (bench.unit.memory.onChange = () => bench.cable.unplug()));
  const { run, memory } = await play();
  expect(run.status).toBe('unsettled');
  memory.onChange = null;
  bench.cable.plugIn();

  await decide(run.serial, 'hold');
  await socket.changeSetup({ recipe: await recipeLike(database, (one) => (one.serial.prefix = 'OTHER')) });
  const offered = { name: 'offered', subject: run.station, simulated: true, value: { recipes: ['mlx90381'] } };
  await saveSetting(database, QA, offered, 'A test');
  const settled = await play(run.serial);
  expect(settled.run).toMatchObject({ runId: run.runId, outcome: 'pass', locked: true, disposition: 'hold' });
  expect([settled.result.withheld, memory.writes]).toEqual([expect.stringMatching(/on hold/), 2]);
});

describe('a parked run', () => {
  async function parked() {
    const recipe = await recipeLike(database, (one) => (one.thermal.stableSeconds = 2), 'mma8451-thermal');
    const rig = await testStation(database, { recipe });
    const serial = unique('T');
    const visit = async () => {
      rig.hands.playing = true;
      await rig.socket.scan(serial);
      return (await rig.socket.finished()).result;
    };
    const stop = async () => {
      const { fixture } = rig.socket.view;
      await raiseAlarm(database, fixture, recipe);
      await saveSetting(
        database,
        QA,
        { name: 'alarm', subject: fixture, simulated: true, value: { stops: true } },
        'A test',
      );
    };
    expect((await visit()).status).toBe('parked');
    return { ...rig, visit, stop };
  }

  test('is judged by its own recipe and lot, whatever is chosen now', async () => {
    const { socket, visit, stop } = await parked();
    const lot = unique('LOT');
    await decide(lot, 'hold', 'lot');
    await socket.changeSetup({ recipe: await recipeLike(database, (one) => (one.serial.prefix = 'OTHER')), lot });
    expect(await visit()).toMatchObject({ status: 'parked', cause: null });
    await stop();
    await expect(visit()).rejects.toThrow(/The line is stopped/);
  });

  test('is ended when the pose that it was measured in has moved and been surveyed again', async () => {
    const { station, visit, stop } = await parked();
    await stop();
    await playSurvey(station);
    const { runId } = await visit();
    const run = await findRun(database, runId);
    expect([run.outcome, run.memory, run.message]).toEqual([
      'error',
      'untouched',
      expect.stringMatching(/start afresh/),
    ]);
    expect(await visit()).toMatchObject({ status: 'parked', runId: expect.not.stringMatching(runId) });
  });
});

test('a known lot or a badge is not a serial', async () => {
  const { socket, play } = await testStation(database, { recipe: QUICK });
  const [earlier, chosen, held, badge] = ['LOT', 'LOT', 'LOT', 'BADGE'].map(unique);
  await socket.changeSetup({ lot: earlier });
  await play();
  await socket.changeSetup({ lot: chosen });
  await decide(held, 'hold', 'lot');
  for (const lot of [earlier.toLowerCase(), chosen, held])
    await expect(socket.scan(lot)).rejects.toThrow(/is a lot, not a serial/);

  await addUser(database, QA, { name: 'Operator 1', username: badge, role: 'operator', password: '4827' });
  await expect(socket.scan(badge)).rejects.toThrow(/^That is a badge/);
  expect(socket.view).toMatchObject({ result: null, refused: true, notice: expect.not.stringContaining(badge) });
  await socket.changeSetup({ lot: earlier });
  expect(socket.view).toMatchObject({ refused: false, notice: null });
});
