import { expect, test } from 'vitest';
import { testDatabase } from '@/test/database';
import { csvOf, exportOf } from '@/test/exports';
import { hasPdfToText, textOf } from '@/test/pdf';
import { recipeLike, testStation, unique } from '@/test/station';
import { inEnglish } from '../../core/voice';
import { download } from '../../http/download';
import { findStanding } from '../dispositions/find';
import { saveDisposition } from '../dispositions/save';
import { doubtAboutLot } from '../lots';
import { listRuns } from './list';

const database = await testDatabase();
const decide = (scope, subject, state) =>
  saveDisposition(
    database,
    { name: 'QA', simulated: true },
    { scope, subject, state, simulated: true, reason: 'A test' },
  );

test.each([
  ['L-17', 'l-17'],
  ['Łódź 7', 'ŁÓDŹ  7'],
  ['A-1', 'Ａ–1'],
  ['B 2', 'B2\u200B'],
])('a hold on the lot %s binds %s, and a release in either spelling frees both', async (held, typed) => {
  const { socket, play } = await testStation(database);
  await decide('lot', held, 'hold');
  await socket.changeSetup({ lot: typed });
  await expect(socket.scan(unique('U'))).rejects.toThrow(/is on hold/);
  await decide('lot', typed, 'released');
  const { run } = await play(undefined, { defect: 'self-test' });
  expect((await listRuns(database, { lot: held }, 9)).runs).toMatchObject([
    { runId: run.runId, disposition: 'released' },
  ]);
  expect(await csvOf(database, 'csv', { lot: held })).toHaveLength(1);
});

test('a lot that no run has is doubted, with the names that are near it', async () => {
  const { socket, play } = await testStation(database);
  await socket.changeSetup({ lot: 'LOT-2041' });
  await play(undefined, { defect: 'self-test' });
  expect(await doubtAboutLot(database, 'lot-2041', true)).toBeNull();
  expect(inEnglish(await doubtAboutLot(database, 'LOT-2O41', true))).toMatch(
    /binds no unit yet. Did you mean LOT-2041\?/,
  );
});

test("a lot's hold and scrap reach its units until each is released, and its release frees none that is held by itself", async () => {
  const lot = unique('L');
  const serial = unique('U');
  const states = [];
  for (const [scope, state] of [
    ['lot', 'hold'],
    ['unit', 'released'],
    ['lot', 'scrapped'],
    ['unit', 'hold'],
    ['lot', 'released'],
  ]) {
    await decide(scope, scope === 'lot' ? lot : serial, state);
    states.push((await findStanding(database, serial, true, lot)).state);
  }
  expect(states).toEqual(['hold', 'released', 'scrapped', 'scrapped', 'hold']);
});

test.skipIf(!hasPdfToText)('every export of a pass tells of a later fail, and that its unit is scrapped', async () => {
  const { play, bench } = await testStation(database, {
    recipe: await recipeLike(database, (one) => (one.lockPolicy = 'never')),
  });
  const { serial, runId: run } = (await play()).run;
  bench.surroundings.vibrationG = 0.0017;
  expect((await play(serial)).run).toMatchObject({ outcome: 'fail', laterOutcome: null, disposition: null });
  await decide('unit', serial, 'scrapped');

  const text = async (format) => String(await exportOf(database, format, { run }));
  const columns = { disposition: 'scrapped', later_outcome: 'fail' };
  expect(JSON.parse(await text('json'))).toMatchObject([
    { outcome: 'pass', disposition: 'scrapped', laterOutcome: 'fail' },
  ]);
  expect(JSON.parse(await text('openhtf')).metadata).toMatchObject(columns);
  for (const format of ['csv', 'samples']) expect((await csvOf(database, format, { run }))[0]).toMatchObject(columns);
  expect(await text('c')).toContain('/* disposition */ "scrapped", /* later outcome */ "fail"');
  expect(textOf(await exportOf(database, 'pdf', { run }))).toMatch(
    /Scrapped: A test\s+A later run of this unit failed/,
  );
  const { headers } = await download(database, { format: 'block', serial: [serial] });
  expect(headers.get('content-disposition')).toContain('-SCRAPPED.bin');
  expect(decodeURIComponent(headers.get('plumbline-warning'))).toBe(
    'This unit is scrapped. A later run of this unit failed.',
  );
});
