import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { afterAll, describe, expect, test } from 'vitest';
import { Gate } from '@/lib/access/gate';
import { loadCatalogues } from '@/lib/language/catalogues';
import { openRecords } from '@/lib/records/postgres/open';
import { accountFor } from '@/lib/records/postgres/account';
import { listRecipes } from '@/lib/records/recipes/find';
import { stepInEnglish } from '@/lib/records/steps/wording';
import { plumbline, ROOT, scratchFolder } from '@/test/command';
import { csvOf, exportOf } from '@/test/exports';
import { testStation } from '@/test/station';

// What users stored with a release must open whole in every later one. The files were made by that release's own code,
// from simulated units, and so were the exports that they are held to.

const fileOf = (release, name) => path.join(ROOT, 'test', 'releases', `${release}`, name);
const stored = (release, name) => fs.readFileSync(fileOf(release, name));
const folder = scratchFolder();
afterAll(() => fs.rmSync(folder, { recursive: true }));

function unpackDataFolder(data, release) {
  fs.mkdirSync(data);
  execFileSync('tar', ['-x', '--no-same-owner', '-C', data], {
    input: brotliDecompressSync(stored(release, 'data-folder.tar.br')),
  });
  const account = accountFor(path.join(data, 'postgres'));
  if (account) execFileSync('chown', ['-R', `${account.uid}:${account.gid}`, path.join(data, 'postgres')]);
}

async function restoreBackup(data, release) {
  const runs = JSON.parse(gunzipSync(stored(release, 'export.json.gz'))).length;
  expect((await plumbline(['restore', fileOf(release, 'plant.backup'), '--data', data])).stdout).toBe(
    `Restored ${runs} runs.\n`,
  );
}

const FORMS = [
  ['data folder', unpackDataFolder],
  ['backup', restoreBackup],
];

/** Release 1 exported only 16 digits of a coefficient. */
const sameFigure = (old) =>
  /^-?\d+\.\d{8,}(e-\d+)?$/.test(old) ? expect.toSatisfy((now) => Math.abs(now / old - 1) < 1e-14) : old;

/** These steps were stored as English alone. */
async function expectStepsKnown({ reports }) {
  const exported = (await exportOf(reports, 'openhtf', {}))
    .toString()
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const runs = JSON.parse(await exportOf(reports, 'json', {}));
  for (const step of runs.flatMap(({ steps }) => steps))
    expect(stepInEnglish(step)).toEqual({ name: step.name, detail: '' });
  for (const { metadata, phases } of exported) {
    const { steps, measurements } = runs.find(({ runId }) => runId === metadata.run_id);
    expect(phases.map(({ name, attachments }) => [name, 'samples.csv' in attachments])).toEqual(
      steps.map(({ name, detail }) => [name, /^\d+ samples/.test(detail)]),
    );
    expect(phases.flatMap((phase) => Object.keys(phase.measurements))).toEqual(measurements.map(({ name }) => name));
  }
}

describe.each(FORMS)("release 1's %s", (name, unpack) => {
  const data = path.join(folder, name.replace(' ', '-'));
  let records;
  afterAll(() => records?.close());

  test('opens, and doctor names the recipes that are unsafe as they are stored', async () => {
    await unpack(data, 1);
    const { status, stdout } = await plumbline(['doctor', '--data', data]);
    expect([status, stdout]).toEqual([0, expect.stringMatching(/warn +Recipes:.* mma8451-cube, .*own-product/)]);
    records = await openRecords(data, undefined);
    const cube = (await listRecipes(records.database, 'all')).find((one) => one.name === 'mma8451-cube');
    expect([cube.version, cube.definition.capture.toleranceDeg, cube.cautions.length]).toEqual([1, 20, 2]);
  });

  test('gives every key and column that it did, and says what its stated errors leave out', async () => {
    const runs = JSON.parse(await exportOf(records.reports, 'json', {}));
    const before = JSON.parse(gunzipSync(stored(1, 'export.json.gz')));
    expect(runs).toMatchObject(before.map((run) => ({ ...run, coefficients: run.coefficients.map(sameFigure) })));
    const rows = parse(gunzipSync(stored(1, 'export.csv.gz')), { columns: true }).map(
      ({ curve_coefficients, ...row }) =>
        Object.fromEntries(Object.entries(row).map(([heading, cell]) => [heading, sameFigure(cell)])),
    );
    expect(await csvOf(records.reports, 'csv', {})).toMatchObject(rows);

    const of = (serial) => runs.find((run) => run.serial === serial);
    expect(of('CUBE-1')).toMatchObject({
      disposition: 'scrapped',
      coefficients: of('CUBE-1').fit.calibration.coefficients,
    });
    expect(of('CUBE-2').errorLeavesOut[0]).toMatch(/lean of a survey's faces/);
    expect(of('FREE-1').errorLeavesOut[0]).toMatch(/turn about the vertical/);
  });

  test('has steps whose kinds are known', () => expectStepsKnown(records));

  test('goes on working: its user, survey, golden reference and parked run', async () => {
    const gate = new Gate(records.database, { secret: 'a'.repeat(64), secure: false, oneClick: false });
    expect(await gate.signIn('admin', 'a long password', '')).toHaveLength(1);
    const { play, socket } = await testStation(records.database, {
      name: 'line-1',
      jigSeed: 'line-1-jig',
      recipe: 'mma8451-cube',
    });
    await expect(socket.scan('CUBE-1')).rejects.toThrow(/is scrapped/);
    expect((await play('NEW-1')).run).toMatchObject({ locked: true, fixtureVersion: 1 });
    const golden = (await play('GOLD-1', { seed: undefined })).run;
    expect([golden.outcome, golden.measurements.at(-1).name]).toEqual(['pass', 'goldenShift']);
    expect((await play('PARKED-1', { seed: undefined })).run).toMatchObject({
      locked: true,
      recipe: 'mma8451-thermal',
    });
  });
});

describe.each(FORMS)("release 2's %s", (name, unpack) => {
  const data = path.join(folder, `2-${name.replace(' ', '-')}`);
  let records;
  afterAll(() => records?.close());

  test('opens, and gives every key and column that it did', async () => {
    await unpack(data, 2);
    records = await openRecords(data, undefined);
    // The one meaning that has changed: a lot's scrap now reaches a unit that was on hold.
    const now = (run) => (run.serial === 'UART-1' ? { ...run, disposition: 'scrapped' } : run);
    const before = JSON.parse(gunzipSync(stored(2, 'export.json.gz')));
    expect(new Set(before.map(({ disposition }) => disposition)).size).toBe(5);
    expect(JSON.parse(await exportOf(records.reports, 'json', {}))).toMatchObject(before.map(now));
    const rows = parse(gunzipSync(stored(2, 'export.csv.gz')), { columns: true });
    expect(await csvOf(records.reports, 'csv', {})).toMatchObject(rows.map(now));
    const own = (await listRecipes(records.database, 'all')).filter(({ builtIn }) => !builtIn);
    expect(own.map((one) => one.name)).toEqual(['bmi270-cube', 'my-board', 'my-logger', 'my-module']);
  });

  test('has steps whose kinds are known', () => expectStepsKnown(records));

  test('goes on working: its choice of lot, holds, golden reference, and its parked and unsettled runs', async () => {
    const shelfFolder = path.join(folder, `2-units-${name.replace(' ', '-')}`);
    unpackDataFolder(shelfFolder, 2);
    expect(loadCatalogues(shelfFolder).get('pt-BR')['run.locking']).toBe('Bloqueando');
    const { play, socket } = await testStation(records.database, {
      name: 'line-1',
      jigSeed: 'line-1-jig',
      shelfFolder: path.join(shelfFolder, 'simulated-units'),
    });
    expect(socket.view.setup).toMatchObject({ recipe: 'mma8451-cube', lot: 'LOT-E' });
    await expect(socket.scan('CONSOLE-1')).rejects.toThrow(/is on hold \(Administrator 1: A finding\)/);
    const again = async (serial) => (await play(serial, { seed: undefined })).run;
    expect((await again('GOLD-1')).measurements.at(-1)).toMatchObject({ name: 'goldenShift', passed: true });
    expect(await again('UNSETTLED-1')).toMatchObject({ outcome: 'pass', locked: true });
    expect(await again('PARKED-1')).toMatchObject({ locked: true, recipe: 'mma8451-thermal' });
  });
});
