import { expect, test } from 'vitest';
import { testDatabase } from '@/test/database';
import { exportOf } from '@/test/exports';
import { hasPdfToText, textOf } from '@/test/pdf';
import { testStation } from '@/test/station';
import { namedTime, stationZone, wallTime } from '../core/time-zone';
import { runFilterSchema } from '../records/filter';
import { countRuns, listRuns } from '../records/runs/list';
import { saveSetting } from '../records/settings/settings';
import { findTimeZone } from '../records/settings/time-zone';
import { COMMAND_LINE } from '../roles/roles';
import { playHistory } from '../simulation/plant/history';
import { compare } from './compare';
import { COUNTED } from './counted';
import { leastRepeats } from './gauge';
import { goldenStudy } from './golden-study';
import { lineOf } from './line';
import { histogram } from './process/capability';
import { addCounts, talliesOf } from './summaries/tallies';

const source = 'simulated';
const database = await testDatabase();
await playHistory(database, { days: 2, seed: 4 });
const { runs } = await listRuns(database, { outcome: 'pass', only: 'production' }, 200);
const lot = runs[0].lot;
const listed = (...filters) => countRuns(database, runFilterSchema.parse(Object.assign({ source }, ...filters)));
const iso = (ms) => new Date(ms).toISOString();

test("each of the line's figures opens as many runs as it counts", async () => {
  // One unit fails in its lot and passes in another, which is spelt in two ways. A second is still running.
  const { socket, play } = await testStation(database);
  const [failed] = (await listRuns(database, { lot, ...COUNTED.failedFinally }, 1)).runs;
  for (const [serial, spelt] of [
    [failed.serial, 'Rework'],
    [undefined, 'REWORK'],
  ]) {
    await socket.changeSetup({ lot: spelt });
    expect((await play(serial)).run.outcome).toBe('pass');
  }
  await database.pool.query(`
    INSERT INTO runs (id, serial, simulated, golden, recipe_id, station, socket, lot, software_version, started_at, status, memory)
    SELECT gen_random_uuid(), 'OPEN', true, false, recipe_id, station, socket, lot, software_version, started_at, 'active', 'untouched'
    FROM runs WHERE id = '${failed.runId}'`);

  for (const selection of [{}, { lot }, { from: runs[100].startedAt, operator: 'late-1' }]) {
    const line = await lineOf(database, selection, 'Asia/Kathmandu');
    const { units, passedFirst, passedFinally } = line.yield;
    const failures = line.causes.filter(({ outcome }) => outcome === 'fail');
    const figures = [
      ...Object.entries({ ...line.yield, failedFirst: units - passedFirst, failedFinally: units - passedFinally }).map(
        ([name, count]) => [count, COUNTED[name]],
      ),
      ...line.causes.map(({ count, ...cause }) => [count, COUNTED.runs, cause]),
      ...failures
        .slice(-1)
        .map(({ count }) => [count, COUNTED.failed, { exceptCause: failures.slice(0, -1).map(({ cause }) => cause) }]),
      ...Object.values(line.breakdown)
        .flat()
        .map((share) => [share.runs, COUNTED.finished, share.filter]),
      ...line.throughput.buckets.map(({ startMs, endMs, pass, fail, other }) => [
        pass + fail + other,
        COUNTED.finished,
        { from: iso(Math.max(startMs, Date.parse(line.from))), to: iso(endMs) },
      ]),
      ...line.process.detail.bins
        .filter(({ holds }) => holds)
        .map(({ count, holds }) => [count, COUNTED.completed, { measured: 'offset.x', ...holds }]),
    ];
    for (const [count, ...filters] of figures)
      expect(await listed(selection, ...filters), JSON.stringify([selection, ...filters])).toBe(count);
  }
  expect((await compare(database, { 'a.lot': lot })).a.runs).toBe(await listed({ lot }, COUNTED.completed));
});

test('a value on the edge between two bars belongs to one of them', () => {
  expect(histogram([0, 1, 2, 2]).map(({ holds }) => holds)).toEqual([
    { least: 0, most: 0 },
    { least: 1, most: 2 },
  ]);
});

test("hourly tallies give a period's own runs, where the plant's hours do not begin with UTC's", async () => {
  const selection = { source, from: runs.at(-10).startedAt, to: runs[10].startedAt };
  const { edgesMs, groups } = await talliesOf(database, selection, 0, 'Asia/Kathmandu', 0);
  expect(wallTime(edgesMs[1], 'Asia/Kathmandu')).toMatch(/:00:00$/);
  for (const [i, startMs] of edgesMs.slice(0, -1).entries()) {
    const period = {
      from: [iso(startMs), selection.from].sort()[1],
      to: [iso(edgesMs[i + 1]), selection.to].sort()[0],
    };
    expect(addCounts(groups.filter((group) => group.startMs === startMs)).pass).toBe(
      await listed(period, COUNTED.passed),
    );
  }
});

test('Ppk follows from the mean, σ and limit that are given with it', async () => {
  const { measurements } = (await lineOf(database, {})).process;
  const skewed = measurements.filter(({ scaled, ppk }) => scaled && ppk !== null);
  expect(skewed.length).toBeGreaterThan(0);
  for (const { scaled, ppk } of skewed)
    expect((scaled.high - scaled.mean) / (3 * scaled.sigmaOverall)).toBeCloseTo(ppk, 9);
});

test('a gauge study says how many repeats a verdict needs', async () => {
  expect([leastRepeats(2, 2), leastRepeats(10, 2), leastRepeats(10, 3)]).toEqual([6, 2, 2]);
  const study = await goldenStudy(database, { by: 'operator' });
  expect(study.leastRepeats).toBe(leastRepeats(study.units.length, 2));
});

test("the plant's zone reaches simulated data and certificates, and a simulated account's reaches nothing real", async () => {
  const set = (simulated, timeZone) =>
    saveSetting(database, COMMAND_LINE, { name: 'zone', subject: '', simulated, value: { timeZone } }, 'a test');
  const zones = () => Promise.all([false, true].map((simulated) => findTimeZone(database, simulated)));
  await set(true, 'America/Santiago');
  expect(await zones()).toEqual([stationZone(), 'America/Santiago']);
  await set(true, null);
  await set(false, 'Asia/Kathmandu');
  expect(await zones()).toEqual(['Asia/Kathmandu', 'Asia/Kathmandu']);
  const [{ runId: run, finishedAt }] = runs;
  expect(`${await exportOf(database, 'csv', { run })}`).toContain(finishedAt);
  if (hasPdfToText)
    expect(textOf(await exportOf(database, 'pdf', { run }))).toContain(
      `${namedTime(finishedAt, 'Asia/Kathmandu', 'second')} (Asia/Kathmandu)`,
    );
});
