import { once } from 'node:events';
import http from 'node:http';
import { text } from 'node:stream/consumers';
import { Webhook } from 'standardwebhooks';
import { describe, expect, onTestFinished, test } from 'vitest';
import { testDatabase } from '@/test/database';
import { onOwnConnection } from '../exports/connection';
import { runColumns, runTableSql } from '../exports/run-table';
import { bulkSchema, countUnits, decideUnits } from '../records/dispositions/bulk';
import { listStandings } from '../records/dispositions/find';
import { runFilterSchema } from '../records/filter';
import { countRuns, listRuns, streamRecords } from '../records/runs/list';
import { COMMAND_LINE } from '../roles/roles';
import { playHistory } from '../simulation/plant/history';
import { Courier } from '../webhooks/deliver';
import { queueNotices } from '../webhooks/notices';
import { addWebhook } from '../webhooks/webhooks';
import { compare } from './compare';
import { findingsOf } from './findings/findings';
import { fixtureReport } from './fixtures/alarm';
import { usesIn } from './fixtures/health';
import { goldenStudy } from './golden-study';
import { lineOf, settled } from './line';
import { search } from './search';
import { talliesOf } from './summaries/tallies';
import { yieldLimits } from './yield-limits';

const DAY_MS = 86_400_000;
const source = 'simulated';
const database = await testDatabase();
const { incidents } = await playHistory(database, { days: 10, seed: 4 });
const incident = (factor) => incidents.find((one) => one.factor === factor);
const { findings } = await findingsOf(database, {});
const finding = (factor) => findings.find((one) => one.factor === factor && one.value === incident(factor).value);
const records = [];
for await (const record of streamRecords(database, { source })) if (!record.golden) records.push(record);
const serialsOf = (runs) => [...new Set(runs.map(({ serial }) => serial))].sort();
const lot = incident('lot').value;

describe('findings', () => {
  test.each(['lot', 'fixture', 'socket', 'operator'])('name the %s, and its start within a day', (factor) => {
    expect(Math.abs(Date.parse(finding(factor).since) - Date.parse(incident(factor).since))).toBeLessThan(DAY_MS);
    expect(finding(factor).p).toBeLessThan(0.01);
  });

  test('say that a socket cannot be told from the fixture that only it uses', () => {
    expect(finding('socket').alsoFits.map(({ factor }) => factor)).toContain('fixture');
  });

  test('count the units that their lists give and that their holds take', async () => {
    for (const { filter, units } of findings) {
      const { runs } = await listRuns(database, runFilterSchema.parse(filter), 2000);
      expect(serialsOf(runs)).toHaveLength(units);
      const hold = bulkSchema.parse({ filter, state: 'hold' });
      expect(await countUnits(database, COMMAND_LINE, hold)).toMatchObject({ units, untouched: 0 });
    }
  });

  test('are the same under any filter that touches them, and are left out of any other', async () => {
    const noisy = finding('socket');
    const { runs } = await listRuns(database, runFilterSchema.parse(noisy.filter), 2000);
    const { startedAt, lot, operator } = runs[runs.length >> 1];
    for (const filter of [{ from: startedAt }, { to: startedAt }, { lot }, { operator }]) {
      const found = (await findingsOf(database, filter)).findings;
      expect(found).toContainEqual(noisy);
      expect(findings).toEqual(expect.arrayContaining(found));
    }
    const { station } = records.find((run) => run.station !== noisy.filter.station);
    expect((await findingsOf(database, { station })).findings).not.toContainEqual(noisy);
  });

  test('say so where the search could not reach their start, and are found in a period long past', async () => {
    expect(findings.filter(({ cutOff }) => cutOff)).toEqual([]);
    const whole = finding('lot');
    const ofLot = records.filter((run) => run.lot === lot);
    const isBadLot = ({ factor, value }) => factor === 'lot' && value === lot;
    const most = records.length - records.indexOf(ofLot[10]);
    const late = (await findingsOf(database, {}, most)).findings.find(isBadLot);
    expect(late).toMatchObject({ cutOff: true, units: whole.units });
    const past = await findingsOf(database, { to: ofLot.at(-1).startedAt }, 2 * ofLot.length);
    expect(past.findings.find(isBadLot)).toMatchObject({ units: whole.units });
  });

  test('are none before the first incident', async () => {
    const [to] = incidents.map(({ since }) => since).sort();
    expect(await findingsOf(database, { to })).toMatchObject({ findings: [] });
  });

  test('go out once by webhook, signed, to those that asked for them', async () => {
    const received = [];
    const receiver = http.createServer(async (request, response) => {
      received.push({ path: request.url, ...new Webhook(secret).verify(await text(request), request.headers) });
      response.end();
    });
    onTestFinished(() => receiver.close());
    await once(receiver.listen(0, '127.0.0.1'), 'listening');
    const url = `http://127.0.0.1:${receiver.address().port}`;
    const { secret } = await addWebhook(database, COMMAND_LINE, { url: `${url}/qa`, simulated: true, findings: true });
    await addWebhook(database, COMMAND_LINE, { url: `${url}/runs`, simulated: true });
    await Promise.all([queueNotices(database, true), queueNotices(database, true)]);
    const courier = new Courier(database, new AbortController().signal);
    for (let round = 0; round < 3; round++) await courier.deliverDue(true).then(() => courier.finished());
    const of = (type) => received.filter((one) => one.type === type).map(({ data }) => data);
    expect(new Set(received.map(({ path }) => path))).toEqual(new Set(['/qa']));
    expect(
      of('finding.found')
        .map(({ message }) => message)
        .sort(),
    ).toEqual(findings.map(({ message }) => message).sort());
    expect(of('fixture.alarm').map(({ fixture }) => fixture)).toContain(incident('fixture').value);
  });
});

test('the summaries give what the runs themselves do, whatever the filter', async () => {
  const completed = records.filter(({ outcome }) => outcome === 'pass' || outcome === 'fail');
  const firsts = completed.filter((run) => completed.find(({ serial }) => serial === run.serial) === run);
  const [from, to] = [200, 700].map((place) => records[place].startedAt);
  for (const filter of [
    {},
    { lot },
    { operator: records[0].operator },
    { from, to },
    { from, station: records[0].station },
  ]) {
    const { from: least = '', to: most = '9', ...named } = filter;
    const isIn = (run) =>
      run.startedAt >= least &&
      run.startedAt < most &&
      Object.entries(named).every(([name, value]) => run[name] === value);
    const units = firsts.filter(isIn);
    const line = await lineOf(database, filter);
    expect(line.yield).toMatchObject({
      runs: records.filter(isIn).length,
      units: units.length,
      passedFirst: units.filter(({ outcome }) => outcome === 'pass').length,
      passedFinally: units.filter((run) => completed.findLast(({ serial }) => serial === run.serial).outcome === 'pass')
        .length,
    });
    for (const parts of [line.throughput.buckets, ...Object.values(line.breakdown)])
      expect(parts.reduce((total, one) => total + one.units, 0)).toBe(units.length);
    expect(await countRuns(database, { ...filter, source, attempt: 'first' })).toBe(units.length);
  }
});

test("a Pareto's bar and a histogram's open the runs that they count", async () => {
  const { causes, process } = await lineOf(database, { measurement: 'gain.x' });
  const runsOf = async (filter) => (await listRuns(database, filter, 2000)).runs.filter(({ golden }) => !golden);
  for (const { count, ...filter } of causes) expect(await runsOf(filter)).toHaveLength(count);
  const { from, to, count } = process.detail.bins[process.detail.bins.length >> 1];
  expect(await runsOf({ measured: 'gain.x', least: from, most: to })).toHaveLength(count);
});

test('control limits begin again with each lot, and a predicted figure has no Cpk', async () => {
  const { measurements, detail } = (await lineOf(database, {})).process;
  const begun = detail.points.findLastIndex(({ begins }) => begins === 'lot');
  expect(detail.points[begun].control?.centre).not.toBe(detail.points[begun - 1].control.centre);
  expect(detail.signals).toBeLessThan(detail.points.length / 8);
  expect(measurements.find(({ name }) => name === 'worstError')).toMatchObject({ cpk: null, ppk: null });
  expect(measurements.find(({ name }) => name === 'check1.angle').distribution).not.toBe('normal');
});

test("a period's yield has binomial limits", () => {
  // Of 100 units at 95 %, 13 or more fail 0.146 % of the time, 14 or more 0.046 %, and none 0.59 %.
  expect(yieldLimits(0.95, 100)).toEqual([0.87, 1]);
  expect(yieldLimits(1, 10)).toEqual([1, 1]);
});

test('a comparison finds the noise of a socket, and leaves the runs of A out of B', async () => {
  const { station, socket, from } = finding('socket').filter;
  const { a, shared, measurements } = await compare(database, {
    'a.station': station,
    'a.socket': socket,
    'a.from': from,
  });
  expect(shared).toBe(a.runs);
  expect(measurements[0]).toMatchObject({ name: expect.stringMatching(/^noise/), differs: true });
  expect(measurements.find(({ name }) => name === 'selfTest.x').differs).toBe(false);
});

test("a fixture's report gives the start, and the error that the pose put into each unit since", async () => {
  const { value: fixture, since } = incident('fixture');
  const { groups } = await talliesOf(database, await settled(database, { fixture }), 0);
  const { moved } = await fixtureReport(database, (await usesIn(database, groups, true))[0]);
  expect(Math.abs(Date.parse(moved.since) - Date.parse(since))).toBeLessThan(DAY_MS);
  const passed = records.filter(
    (run) => run.fixture === fixture && run.outcome === 'pass' && run.startedAt >= moved.since,
  );
  expect(serialsOf(moved.latest)).toEqual(serialsOf(passed));
  expect(moved.latest.at(-1).shiftMg).toBeGreaterThan(1);
});

test('the search finds part of a name in any case, and takes a wildcard as text', async () => {
  const found = async (q) => (await search(database, { q }, 'simulated')).map(({ kind, value }) => `${kind} ${value}`);
  expect(await found(lot.slice(1).toLowerCase())).toContain(`lot ${lot}`);
  expect(await found(records[5].serial.slice(2))).toEqual([`serial ${records[5].serial}`]);
  expect((await found(lot.toLowerCase().replace('-', ' – ')))[0]).toBe(`lot ${lot}`);
  expect(await found(records[5].serial.slice(2).replace('-', '—'))).toEqual([`serial ${records[5].serial}`]);
  expect(await found('8451-tetra')).toContain('recipe mma8451-tetrahedron');
  expect(await found("%'_")).toEqual([]);
});

test('an export looks up later and earlier runs by their serial, and never walks them all for each row', async () => {
  await database.pool.query('ANALYZE runs');
  const filter = { source, attempt: 'first' };
  const sql = `EXPLAIN ${runTableSql(await runColumns(database, filter), filter)}`;
  const lines = [];
  for await (const row of onOwnConnection(database, async function* (client) {
    yield* (await client.query(sql)).rows;
  }))
    lines.push(row['QUERY PLAN']);
  expect(lines.join()).toMatch(/serial\w* on runs later/);
  expect(lines.join()).not.toContain('runs_ordinal_idx');
});

test('the gauge study is judged by its worst measurement', async () => {
  const { measurements, verdict } = await goldenStudy(database, { by: 'operator' });
  const worst = Math.max(...measurements.map(({ percent }) => percent));
  expect(verdict).toBe(worst < 10 ? 'acceptable' : worst <= 30 ? 'marginal' : 'unacceptable');
});

test('a filter or a list is held in one audited step, and not if its count has changed', async () => {
  const units = serialsOf(records.filter((run) => run.lot === lot));
  const held = async () =>
    (await listStandings(database, COMMAND_LINE))
      .filter(({ state }) => state === 'hold')
      .map(({ subject }) => subject)
      .sort();
  const hold = { filter: { lot, source }, state: 'hold', reason: 'a bad lot' };
  expect(await countUnits(database, COMMAND_LINE, hold)).toEqual({ units: units.length, untouched: 0, unknown: [] });
  await expect(decideUnits(database, COMMAND_LINE, { ...hold, units: units.length - 1 })).rejects.toMatchObject({
    code: 'conflict',
  });
  expect(await held()).toEqual([]);
  await decideUnits(database, COMMAND_LINE, { ...hold, units: units.length });
  expect(await held()).toEqual(units);
  const { rows } = await database.pool.query("SELECT detail FROM audit_entries WHERE detail LIKE '%a bad lot'");
  expect(rows).toEqual([{ detail: `On hold (${units.length} units, by lot ${lot}): a bad lot` }]);

  const release = { filter: { serial: [units[0], 'NOBODY'], source }, state: 'released', reason: 'sound' };
  expect(await countUnits(database, COMMAND_LINE, release)).toEqual({
    units: 1,
    untouched: 1,
    unknown: ['NOBODY'],
    stillHeld: 0,
    scrapped: 0,
    holds: [expect.objectContaining({ reason: 'a bad lot', units: 1 })],
  });
  await decideUnits(database, COMMAND_LINE, { ...release, units: 1 });
  expect(await held()).toEqual(units.slice(1));
  expect((await findingsOf(database, { lot })).findings).toContainEqual({ ...finding('lot'), held: units.length - 1 });
});
