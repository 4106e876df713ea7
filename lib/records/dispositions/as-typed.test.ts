import fc from 'fast-check';
import { expect, test } from 'vitest';
import { testDatabase } from '@/test/database';
import { exportOf } from '@/test/exports';
import { hasPdfToText, textOf } from '@/test/pdf';
import { testStation, unique } from '@/test/station';
import { search } from '../../quality/search';
import { builtInRecipe, DEFAULT_RECIPE } from '../../recipes/built-in';
import { audit, listAudit } from '../audit';
import { checkSerials, withStoredSerials } from '../runs/find';
import { serialListSchema } from '../serial-list';
import { bulkDecisionSchema, countUnits, decideUnits } from './bulk';
import { decisionSchema } from './disposition';
import { findStanding, listStandings } from './find';
import { saveDisposition } from './save';

const database = await testDatabase();
const QA = { name: 'QA', simulated: true };
const source = 'simulated';

await database.pool.query("INSERT INTO recipes (name, version, definition, built_in) SELECT 'bare', 1, $1, false", [
  builtInRecipe(DEFAULT_RECIPE),
]);

const addRun = (serial, lot = null) =>
  database.pool.query(
    `INSERT INTO runs (id, serial, lot, simulated, golden, recipe_id, station, socket, software_version, started_at, status, memory, outcome, finished_at)
     SELECT gen_random_uuid(), $1, $2, true, false, min(id), 'a', '1', '0', now(), 'finished', 'untouched', 'aborted', now() FROM recipes`,
    [serial, lot],
  );
const stored = async (pasted) =>
  (await withStoredSerials(database, { serial: serialListSchema.parse(pasted), source })).serial;
const decide = (subject, state, reason = 'A test') =>
  saveDisposition(database, QA, decisionSchema.parse({ scope: 'unit', subject, state, simulated: true, reason }));

async function decideAll(filter, state, reason) {
  const bulk = bulkDecisionSchema.parse({ filter: { ...filter, source }, state, reason, units: 0 });
  const count = await countUnits(database, QA, bulk);
  await decideUnits(database, QA, { ...bulk, units: count.units });
  return count;
}

test('a list gives the serials that the runs have, however it was typed and pasted', async () => {
  const serials = ['639F-00530', 'Ab-7.x', '007'];
  for (const serial of serials) await addRun(serial);
  const fullWidth = (character) => String.fromCodePoint(character.codePointAt(0) + 0xfee0);
  const spelling = (character) =>
    character === '-'
      ? fc.constantFrom('-', '‐', '‑', '–', '—', '−', '－', ' - ', '\u00A0–\u00A0')
      : fc.constantFrom(character.toLowerCase(), character.toUpperCase(), fullWidth(character), `${character}\u200B`);
  const cell = (serial) =>
    fc
      .tuple(fc.tuple(...[...serial].map(spelling)), fc.constantFrom('$', '"$"', "'$", '“$”', '="$"', '\uFEFF$\u00A0'))
      .map(([characters, around]) => around.replace('$', characters.join('')));
  await fc.assert(
    fc.asyncProperty(
      fc.tuple(...serials.map(cell)),
      fc.constantFrom('\n', '\r\n', '\t', ', ', ';', ' ', '，', '、'),
      async (cells, between) => void expect(await stored(cells.join(between))).toEqual(serials),
    ),
  );
  expect(await checkSerials(database, { serial: ['639f–00530', 'NOBODY'], source })).toBe('There is no run of NOBODY.');
  await expect(checkSerials(database, { serial: ['007'], source: 'real' })).rejects.toThrow('no run of 007');
});

test('an exact match wins, in a list, the search and the audit log', async () => {
  for (const serial of ['Twin-1', 'TWIN-1']) {
    await addRun(serial);
    await audit(database.prisma, { actor: 'QA', action: 'lock', subject: serial, simulated: true, detail: '' });
  }
  await decide('twin–1', 'hold');
  const logged = async (subject) => (await listAudit(database, QA, { subject, limit: 9 })).map((one) => one.subject);
  for (const serial of ['Twin-1', 'TWIN-1']) {
    expect(await stored(serial)).toEqual([serial]);
    expect((await search(database, { q: serial }, source))[0].value).toBe(serial);
    expect(await logged(serial)).toEqual(['twin-1', serial]);
  }
  expect((await stored('twin-1')).sort()).toEqual(['TWIN-1', 'Twin-1']);
  expect(await logged('twin – 1')).toEqual(['twin-1', 'TWIN-1', 'Twin-1']);
});

test("a decision names the unit as its runs do, and the audit log finds a bulk step by a unit or by the unit's lot", async () => {
  for (const serial of ['Bulk-1', 'Bulk-2', 'Bulk-3']) await addRun(serial, serial === 'Bulk-3' ? 'L-8' : 'L-7');
  expect(await decideAll({ serial: 'bulk–1\nBULK-1\nBulk—2\nNew–1' }, 'hold', 'noise')).toEqual({
    units: 3,
    untouched: 0,
    unknown: ['New-1'],
  });
  await decideAll({ lot: 'l–7', serial: 'bulk-2 bulk-3' }, 'released', 'sound');
  expect((await findStanding(database, 'bulk-1', true)).subject).toBe('Bulk-1');
  expect((await decide('bulk–3', 'hold', 'alone')).subject).toBe('Bulk-3');
  const logged = async (subject) =>
    (await listAudit(database, QA, { subject, limit: 9 })).map(({ detail }) => detail.split(': ').at(-1));
  expect(await Promise.all(['bulk–1', 'Bulk-2', 'Bulk-3', 'new-1', 'l-7', 'L-8'].map(logged))).toEqual([
    ['noise'],
    ['sound', 'noise'],
    ['alone'],
    ['noise'],
    ['sound', 'noise'],
    [],
  ]);
});

test.each([
  ['Good-1\n\nGood-2, Bad*3', /Line 3 of the list, “Bad\*3”, is not a serial. The serial holds "\*"/],
  ['Good-1\r\n-', /Line 2 of the list, “-”/],
  [`Good-1\n${'9'.repeat(65)}`, /line 2, "9{40}…", is too long/],
  ['Good-1\nA\0B', /line 2, "A.B"/],
])('the bad line of %j is named, and nothing is held', async (serial, refusal) => {
  await expect(decideAll({ serial }, 'hold', 'A test')).rejects.toThrow(refusal);
  expect(await findStanding(database, 'Good-1', true)).toBeNull();
});

test('pages of what is held give each entry once, whatever is released between them', async () => {
  await decideAll({ serial: Array.from({ length: 7 }, () => unique('P')) }, 'hold', 'paged');
  const states = ['hold', 'scrapped'];
  const all = await listStandings(database, QA, { states });
  const first = await listStandings(database, QA, { states, limit: 3 });
  await decide(first[0].subject, 'released');
  const rest = await listStandings(database, QA, { states, before: first[2].id, limit: 99 });
  expect(first).toHaveLength(3);
  expect([...first, ...rest]).toEqual(all);
});

test('a reason keeps its lines in the record and on a certificate, and is one line in a refusal', async () => {
  const { socket, play } = await testStation(database);
  const { run } = await play();
  await decideAll({ serial: run.serial }, 'hold', '=Bent <b>seat</b>\r\nSee\treport 12\n');
  expect((await findStanding(database, run.serial, true)).reason).toBe('=Bent <b>seat</b>\nSee report 12');
  await expect(socket.scan(run.serial)).rejects.toThrow('QA: =Bent <b>seat</b> / See report 12');
  const pdf = await exportOf(database, 'pdf', { serial: run.serial });
  if (hasPdfToText) expect(textOf(pdf)).toMatch(/On hold: =Bent <b>seat<\/b>\n\s*See report 12\n/);
  for (const [reason, refusal] of [
    ['a\0b', /control characters/],
    ['a\n'.repeat(21), /at most 20 lines/],
    [' \n ', /must be given/],
  ])
    expect(() => decide(run.serial, 'hold', reason)).toThrow(refusal);
});
