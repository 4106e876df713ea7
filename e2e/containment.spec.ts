import { expect } from '@playwright/test';
import { plumbline } from '../test/command';
import { expectAccessible, heading, press, tab, test } from './fixtures';

test.use({ role: 'qa' });

const link = (page, name) => page.getByRole('link', { name, exact: true });

test('QA goes from the first page to a hold on exactly a bad lot in three clicks, and follows the evidence', async ({
  page,
  station,
}) => {
  const { stdout } = await plumbline(['demo', '--days', '10', '--seed', '4', '--json', '--data', station.data]);
  const incident = (factor) => JSON.parse(stdout).incidents.find((one) => one.factor === factor).value;
  const get = async (path) => (await station.call('GET', path)).body;
  const lot = incident('lot');
  const units = [...new Set((await get(`/runs?lot=${lot}&limit=200`)).runs.map(({ serial }) => serial))].sort();
  const held = async () =>
    (await get('/dispositions')).entries
      .filter(({ state }) => state === 'hold')
      .map(({ subject }) => subject)
      .sort();

  await station.open('/');
  await link(page, 'Line').click();
  await page
    .getByRole('listitem')
    .filter({ hasText: `Lot ${lot}, since` })
    .getByRole('button', { name: 'Hold…' })
    .click();
  await expect(page.getByRole('dialog')).toContainText(`This changes ${units.length} units`);
  await expectAccessible(page);
  await press(page, `Hold ${units.length} units`);
  await expect(page.getByRole('dialog')).toContainText('Now on hold');
  expect(await held()).toEqual(units);
  await press(page, 'Close');
  await expect(page.getByText(`On hold: ${units.length} of ${units.length}`)).toBeVisible();
  await expectAccessible(page);

  await page
    .getByRole('figure', { name: /Failures by first limit/ })
    .locator('.recharts-bar-rectangle')
    .first()
    .hover();
  await page.mouse.down();
  await page.mouse.up();
  const [worst] = (await get('/line')).causes.filter(({ outcome }) => outcome === 'fail');
  await expect(page.getByText(`${worst.count} runs`, { exact: true })).toBeVisible();
  await press(page, 'Lot');
  await page.getByRole('option', { name: lot }).click();
  await expect(page).toHaveURL(new RegExp(`cause=${worst.cause}&lot=${lot}`));
  await press(page, 'Clear: Cause');
  await expect(page).not.toHaveURL(/cause=/);
  await page.getByRole('checkbox').first().check();
  await link(page, 'Serial').click();
  await expect(link(page, 'Serial ↑')).toBeVisible();
  await expect(page.getByText('Selected:')).toBeHidden();
  const serials = await page.locator('td a').allInnerTexts();
  expect(serials).toEqual(serials.toSorted());
  await page.getByRole('checkbox').first().check();
  await expectAccessible(page);
  await press(page, 'Release…');
  await page.getByLabel('Reason').fill('measured again\nand found sound');
  await press(page, 'Release 1 unit');
  await expect(page.getByRole('dialog')).toContainText('Released: 1 unit');
  expect(await held()).toEqual(units.filter((serial) => serial !== serials[0]));
  await press(page, 'Close');
  await expect(page.getByRole('checkbox', { checked: true })).toHaveCount(0);

  await page.getByRole('combobox', { name: 'Search' }).fill(lot.slice(1).toLowerCase().replace('-', '–'));
  await expect(page.getByRole('option', { name: lot })).toBeVisible();
  await expectAccessible(page);
  await page.keyboard.press('Enter');
  await expect(page.getByRole('heading', { level: 1 })).toContainText(lot);

  await link(page, 'Findings').click();
  await page.getByRole('listitem').filter({ hasText: 'were noisy' }).getByRole('link', { name: 'Compare' }).click();
  await expect(page.getByRole('row').nth(1)).toContainText(/^Noise .*Differs/);
  await expectAccessible(page);

  await link(page, 'Line').click();
  await page
    .getByRole('alert')
    .filter({ hasText: incident('fixture') })
    .getByRole('link')
    .click();
  await expect(heading(page, 'Units that passed since')).toBeVisible();
  await press(page, 'Stop the line on an alarm');
  await expect(page.getByRole('button', { name: 'Only warn' })).toBeVisible();
  await expectAccessible(page);

  await link(page, 'Line').click();
  await page.getByRole('button', { name: /^Period/ }).click();
  await expectAccessible(page);
  await press(page, 'Last 7 days');
  await expect(page).toHaveURL(/from=/);
  for (const name of ['Throughput', 'Fixture health', 'Process control']) {
    await tab(page, name);
    await expectAccessible(page);
  }
});
