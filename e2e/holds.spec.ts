import { expect } from '@playwright/test';
import { expectAccessible, press, test } from './fixtures';

test.use({ role: 'qa' });

test('QA releases one hold of several, is told what stays held, and loses none that another tab adds', async ({
  page,
  station,
}) => {
  const source = 'simulated';
  const holdAll = (serial, reason) =>
    station.call('POST', '/dispositions/bulk', {
      filter: { serial, source },
      state: 'hold',
      reason,
      units: serial.length,
    });
  const decide = (state, reason) =>
    station.call('POST', '/dispositions', { scope: 'unit', subject: 'B', simulated: true, state, reason });
  const holdsOn = async (serial) =>
    (await station.call('GET', `/dispositions?serial=${serial}&source=${source}`)).body.holds.map(
      ({ reason }) => reason,
    );
  const box = (name) => page.getByRole('checkbox', { name });
  const release = async () => {
    await page.getByLabel('Reason').fill('measured again');
    await press(page, 'Release');
  };
  await holdAll(
    Array.from({ length: 50 }, (_, i) => `OLD-${i}`),
    'an old fault',
  );
  await holdAll(['A', 'B'], 'noisy lot');
  await holdAll(['B', 'C'], 'bent fixture');

  await station.open(`/units?source=${source}`);
  await page.getByRole('link', { name: 'Next page' }).click();
  await expect(page.getByRole('cell', { name: 'an old fault' })).toHaveCount(4);
  await page.getByLabel(/Paste the list/).fill('a\n“B”');
  await press(page, 'Release…');
  const dialog = page.getByRole('dialog');
  await expect(dialog).toContainText('2 units stay on hold');
  await expect(page.getByRole('button', { name: 'Release 0 units' })).toBeDisabled();
  await box(/noisy lot 2 units/).check();
  await expect(dialog).toContainText('1 unit stays on hold, for: “bent fixture”');
  await expectAccessible(page);
  await dialog.getByLabel('Reason').fill('the lot is sound');
  await press(page, 'End the ticked holds of 2 units');
  await expect(dialog).toContainText('Released from the ticked holds: 2 units');
  expect([await holdsOn('A'), await holdsOn('B')]).toEqual([[], ['bent fixture']]);

  await station.open(`/units?serial=B&source=${source}`);
  await expect(page.getByRole('button', { name: 'Release', exact: true })).toBeDisabled();
  await box(/bent fixture/).check();
  await expect(page.getByText('No hold will be left.')).toBeVisible();
  await decide('hold', 'dropped');
  await release();
  await expect(box(/dropped/)).toBeVisible();
  expect(await holdsOn('B')).toEqual(['dropped']);

  await decide('scrapped', 'cracked');
  await page.reload();
  await expect(page.getByText('It stays scrapped.')).toBeVisible();
  await box(/Undo the scrap/).check();
  await decide('hold', 'wrong label');
  await release();
  await expect(page.getByRole('alert').filter({ hasText: 'Nothing was decided' })).toContainText('wrong label');
  await expect(box(/wrong label/)).toBeVisible();
  await expectAccessible(page);
  await box(/Undo the scrap/).check();
  await release();
  await expect(page.getByRole('heading', { level: 1 })).toContainText('Released');
  expect(await holdsOn('B')).toEqual([]);
});
