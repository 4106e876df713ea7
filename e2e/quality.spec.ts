import fs from 'node:fs';
import { expect } from '@playwright/test';
import { parse } from 'csv-parse/sync';
import { sphereLattice } from '../lib/calibration/maths/vector';
import { plumbline } from '../test/command';
import { hasPdfToText, textOf } from '../test/pdf';
import { expectAccessible, heading, press, scan, tab, test } from './fixtures';

const link = (page, name) => page.getByRole('link', { name, exact: true });
const alert = (page) => page.getByRole('main').getByRole('alert');

test('every page says something useful when it is empty', async ({ page, station }) => {
  for (const [path, words] of [
    ['/line', 'No simulated runs in this filter'],
    ['/findings', 'No change stands out'],
    ['/compare', 'Choose two selections'],
    ['/fixtures/jig', 'When a pose moves'],
    ['/runs', 'No runs yet'],
    ['/units', 'Nothing is on hold'],
    ['/units?serial=NOBODY', 'There is no run of this unit'],
    ['/golden', 'There are none yet'],
    ['/recipes', 'mma8451-cube'],
    ['/exports', 'By serial'],
    ['/plant', 'simulator running'],
    ['/audit?action=lock', 'No entries'],
    ['/admin', 'That takes the role Administrator'],
    ['/runs/nothing', 'There is nothing at this address'],
    ['/line?from=soon', 'must be a date or a time'],
  ]) {
    await station.open(path);
    await expect(page.getByRole('main')).toContainText(words);
    await expectAccessible(page);
  }
});

test('QA fills in a history, reads the line, opens a run from a chart, holds the unit and sets a golden rule', async ({
  page,
  startWith,
}) => {
  const station = await startWith({ twoProcesses: true });
  await station.open('/sign-in?next=/');
  await expectAccessible(page);
  await press(page, 'QA');
  await expect(page.getByLabel('Serial')).toBeFocused();
  await page.getByRole('button', { name: /Fill in a simulated history/ }).click();
  await expect(heading(page, 'The line')).toBeVisible({ timeout: 180_000 });
  await expect(page.getByRole('main')).toContainText(/First-pass yield\d\d\.\d %/);
  await expect(page.getByRole('list', { name: 'Findings' })).toBeVisible();
  await expect(page.getByText(/^Simulated( data)?$/)).toHaveCount(1);
  await press(page, 'Operator');
  await page.getByRole('option', { name: 'late-1' }).click();
  await expect(page).toHaveURL(/operator=late-1/);
  await tab(page, 'Process control');
  await link(page, 'Gain error Y').click();
  await expect(heading(page, /^Gain error Y, \d+ runs/)).toBeVisible();

  const chart = page.getByRole('figure', { name: 'Individuals' }).locator('svg').first();
  await chart.hover();
  await expect(page.getByRole('figure', { name: 'Individuals' })).toContainText(/Value : /);
  await chart.click();
  for (const words of ['Verdict', 'The unit now', /^(Nearest limit|Furthest past)/, /^Worst error, before/])
    await expect(page.getByText(words, { exact: true })).toBeInViewport();
  await expectAccessible(page);
  await tab(page, 'Error surfaces');
  const after = page.getByRole('figure', { name: /^After/ });
  await after.locator('.field').hover();
  await expect(after).toContainText(/Roll 0°, pitch 0°: [\d.]+ mg/);
  await page.getByLabel('Show').selectOption('tilt');
  await after.locator('.field').hover();
  await expect(after).toContainText(/pitch 0°: [\d.]+°/);
  await press(page, 'On a sphere');
  const painted = () => after.locator('canvas').evaluate((canvas) => canvas.toDataURL());
  const unturned = await painted();
  await after.getByLabel('Turn the sphere').fill('60');
  await expect.poll(painted).not.toBe(unturned);
  await expectAccessible(page);
  await tab(page, 'Coefficients');
  await page.getByLabel('Another model').selectOption('linear6');
  await press(page, 'Fit again');
  await expect(alert(page).last()).toContainText('This is a trial with linear6');

  const serial = await page.getByRole('heading', { level: 1 }).getByRole('link').innerText();
  await link(page, serial).click();
  await page.getByLabel('Reason').fill('<b>dropped</b> on the floor');
  await press(page, 'Put on hold');
  await expect(page.getByRole('row', { name: /On hold <b>dropped<\/b> on the floor Simulated QA/ })).toBeVisible();
  await expectAccessible(page);

  await link(page, 'Golden').click();
  await expect(page.getByRole('table', { name: 'Gauge R&R' }).getByRole('row', { name: /Offset X/ })).toBeVisible();
  const rule = page.locator('.card', { has: heading(page, /simulator/) });
  await rule.getByLabel(/Hours between checks/).fill('8');
  await press(rule, 'Save the rule');
  await expect(alert(page)).toContainText('Socket 1 is stopped');
  await expectAccessible(page);

  await link(page, 'Station').click();
  await expect(page.getByLabel('Serial')).toBeFocused();
  await scan(page, serial);
  await expect(alert(page)).toContainText('is on hold');
  await scan(page, 'NEW-1');
  await expect(alert(page)).toContainText('must pass a golden check');
});

test('an engineer edits, exports and imports a recipe, and exports records by serial', async ({ page, station }) => {
  const downloaded = async (click) => {
    const [download] = await Promise.all([page.waitForEvent('download'), click()]);
    return { name: download.suggestedFilename(), bytes: fs.readFileSync(await download.path()) };
  };
  await plumbline(['demo', '--units', '2', '--seed', '3', '--recipe', 'mma8451-thermal', '--data', station.data]);
  await station.open('/recipes/mma8451-thermal');
  await link(page, 'Edit').click();
  await page.getByLabel('Offset, mg').fill('90');
  await page.getByRole('group', { name: 'Store' }).getByLabel('Part').selectOption('m24512-d');
  await expectAccessible(page);
  await expect(page.getByRole('group', { name: 'Store' })).toContainText('The block takes 220 bytes');
  await expect(page.getByRole('button', { name: /Save as version 2/ })).toBeDisabled();
  await page.getByRole('group', { name: 'Thermal' }).getByLabel('Used').selectOption('none');
  await page.getByRole('button', { name: /Save as version 2/ }).click();
  await expect(page.getByRole('table', { name: 'Changes in version 2' })).toContainText('limits.offsetMg12090');
  await expectAccessible(page);

  const recipe = JSON.parse((await downloaded(() => link(page, 'Export JSON').first().click())).bytes);
  await station.open('/recipes');
  await link(page, 'Create or import a recipe').click();
  await page.getByLabel(/Import JSON/).setInputFiles({
    name: 'r.json',
    mimeType: 'application/json',
    buffer: Buffer.from(JSON.stringify({ ...recipe, name: 'imported' })),
  });
  await expect(page.getByLabel('Offset, mg')).toHaveValue('90');
  await page.getByLabel('Name').fill('mma8451-cube');
  await expect(alert(page)).toContainText('is taken');
  await expect(page.getByRole('button', { name: 'Save as a new recipe' })).toBeDisabled();
  await page.getByLabel('Name').fill('imported');
  await press(page, 'Save as a new recipe');
  await expect(heading(page, 'imported')).toBeVisible();

  const { runs } = (await station.call('GET', '/runs')).body;
  await link(page, 'Exports').click();
  await page.getByLabel(/^Serials/).fill(`${runs[0].serial.toLowerCase()}\n${runs[1].serial}, MISSING-1`);
  const { name, bytes } = await downloaded(() => press(page, 'Export'));
  expect([name, bytes.toString().trim().split('\n').length]).toEqual(['plumbline-runs.csv', 3]);
  await expect(alert(page)).toHaveText('There is no run of MISSING-1.');

  await page.getByLabel(/Leave empty columns/).check();
  const compact = parse((await downloaded(() => press(page, 'Export'))).bytes, { columns: true });
  const whole = parse(bytes, { columns: true });
  const filled = Object.keys(whole[0]).filter((column) => whole.some((row) => row[column] !== ''));
  expect([Object.keys(compact[0]), filled.length < Object.keys(whole[0]).length]).toEqual([filled, true]);

  await link(page, 'Set-up').click();
  await page.getByLabel('The plant’s name').fill('Northern Works');
  await page
    .getByLabel(/^Logo/)
    .setInputFiles({ name: 'a.png', mimeType: 'image/png', buffer: Buffer.from('no picture') });
  await press(page, 'Save for certificates');
  await expect(alert(page).last()).toContainText('must be a PNG or JPEG');
  const logo = await page.getByText('Plumbline', { exact: true }).screenshot();
  await page.getByLabel(/^Logo/).setInputFiles({ name: 'a.png', mimeType: 'image/png', buffer: logo });
  await press(page, 'Save for certificates');
  await expect(page.getByAltText('The logo in use')).toBeVisible();
  await page.getByRole('checkbox', { name: 'mma8451-cube', exact: true }).check();
  await press(page, 'Offer these');
  await expect(page.getByText('It runs only mma8451-cube.')).toBeVisible();
  await expectAccessible(page);

  const locked = runs.find((run) => run.locked);
  await station.open(`/runs/${locked.runId}`);
  const certificate = await downloaded(() => link(page, 'PDF certificate').click());
  expect(certificate.name).toContain(locked.serial);
  expect(certificate.bytes.includes('/Subtype /Image')).toBe(true);
  if (hasPdfToText) expect(textOf(certificate.bytes)).toContain('Northern Works');
  await tab(page, 'Measurements');
  await expect(page.getByRole('row', { name: /Offset X.*±120 mg/ })).toBeVisible();
  await tab(page, 'Over temperature');
  await expect(page.getByRole('figure', { name: /Offsets: change from 25/ })).toBeVisible();
  for (const [title, start] of [
    ['Excel workbook', 'PK'],
    ['Block, binary', 'PL'],
  ]) {
    expect((await downloaded(() => link(page, title).click())).bytes.toString('latin1', 0, start.length)).toBe(start);
  }
});

test('a dense sweep gives a measured surface for each of the four models', async ({ page, station }) => {
  const rows = sphereLattice(150).map((g) => [
    1.02 * g[0] + 0.01 * g[1],
    g[1] + 0.03,
    0.98 * g[2] + 0.004 * g[2] ** 3,
    ...g,
  ]);
  await station.open('/recordings');
  await page.getByLabel('Drop a recording here').setInputFiles({
    name: 'sweep.csv',
    mimeType: 'text/csv',
    buffer: Buffer.from(['x,y,z,a,b,c', ...rows].join('\n')),
  });
  for (const [i, axis] of ['x', 'y', 'z'].entries()) await page.getByLabel(`True ${axis}`).selectOption(`${i + 4}`);
  await press(page, 'Fit');
  for (const model of ['sphere4', 'ellipsoid7', 'ellipsoid10', 'linear12'])
    await expect(page.getByRole('img', { name: new RegExp(`^${model}. At worst`) })).toBeVisible();
  await expectAccessible(page);
});
