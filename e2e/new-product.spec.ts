import fs from 'node:fs';
import { expect } from '@playwright/test';
import { expectAccessible, heading, press, setting, test } from './fixtures';

const group = (page, name) => page.getByRole('group', { name, exact: true });

test('"New product" leads, by what each step offers, to a released recipe and a locked unit', async ({
  page,
  startWith,
}) => {
  test.slow();
  const station = await startWith({ twoProcesses: true });
  const step = (name) => page.getByRole('navigation', { name: 'Steps' }).getByRole('link', { name });
  const goOn = async (next) => {
    await expectAccessible(page);
    await page.getByRole('button', { name: /^(Save and go on|Go on)$/ }).click();
    await expect(step(next)).toHaveAttribute('aria-current');
  };
  await station.open('/products');
  await page.getByLabel('Name').fill('my-board');
  await expectAccessible(page);
  await press(page, 'Start');

  // An edit outlives a look at another step, and a pilot of no units is not ticked.
  await page.getByLabel('Address').selectOption('0x6B');
  await step('Pilot').click();
  await expect(heading(page, 'Save your edits first')).toBeVisible();
  await expect(page.getByRole('table', { name: 'Unsaved changes' })).toContainText('Address 0x6A → 0x6B');
  await press(page, 'Save and skip for now');
  await expect(step('Limits')).toHaveAttribute('aria-current');
  await expect(step('Pilot')).toHaveText('6 Pilot');
  await step('Sensor').click();
  await expect(page.getByLabel('Address')).toHaveValue('0x6B');
  await goOn('Mounting');
  await page.getByLabel('x', { exact: true }).selectOption('back');
  await expect(group(page, 'Mounting')).toContainText('No chip can sit that way');
  await page.getByLabel('y', { exact: true }).selectOption('right');
  await goOn('Store');
  await page.getByLabel('Part').selectOption('m24512-d');
  await goOn('Poses and jig');

  await expect(page.getByText(/The quickest, with/)).toContainText('cube');
  await press(page, 'Use this plan');
  await group(page, 'Jig to print').getByLabel('Used').selectOption('yes');
  await group(page, "Unit's size, mm").getByLabel('x').fill('24');
  await press(page, 'Save');
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('link', { name: /3MF/ }).click(),
  ]);
  expect([download.suggestedFilename(), fs.readFileSync(await download.path(), 'latin1').slice(0, 2)]).toEqual([
    'my-board-jig.3mf',
    'PK',
  ]);
  await goOn('Characterisation');

  await press(page, 'Record a unit in socket 1');
  await expect(page.getByText(/28 poses/)).toBeVisible({ timeout: 120_000 });
  await press(page, 'Finish');
  await expect(page.getByRole('figure', { name: 'Allan deviation' })).toBeVisible();
  // It is left here, and taken up again.
  await station.open('/products');
  await expect(page.getByRole('row', { name: /my-board/ })).toContainText('Characterisation');
  await page.getByRole('link', { name: 'my-board' }).click();
  await expect(page.getByRole('row', { name: /Stillness: Scatter/ })).toContainText('scatter at rest');
  await press(page, 'Take these settings');
  await goOn('Pilot');

  await press(page, 'Simulate 50 units');
  await page.getByRole('button', { name: 'Learn it' }).click({ timeout: 180_000 });
  await expect(page.getByText(/^Passed(4[5-9]|50)$/)).toBeVisible();
  await expect(page.getByText('Predicted, for the next unit')).toBeVisible();
  await expectAccessible(page);
  await press(page, 'Accept as the next version');
  await expect(heading(page, /Runs now use survey 1/)).toBeVisible();
  await expect(page.getByRole('button', { name: 'Withdraw this survey' })).toBeVisible();
  await goOn('Limits');

  await expect(page.getByRole('table', { name: 'Proposed limits' }).getByRole('row')).toHaveCount(12);
  await group(page, 'Limits').getByLabel('Gain, %').fill('0.08');
  await expect(group(page, 'Limits').getByLabel('Gain, %')).toHaveAccessibleDescription(/Can seldom pass/);
  await expect(page.getByText(/Of the last 50 simulated runs, \d+ that passed would fail/)).toBeVisible();
  await expectAccessible(page);
  await press(page, 'Take these settings');
  await goOn('Release');

  await expect(page.getByRole('table', { name: 'Checklist' }).getByText('✓ met')).toHaveCount(6);
  expect((await station.call('GET', '/runs?limit=200')).body.runs.filter(({ locked }) => locked)).toEqual([]);
  for (const box of await page.getByRole('checkbox').all()) await box.check();
  await expectAccessible(page);
  await press(page, 'Release');
  await expect(heading(page, 'my-board is released')).toBeVisible();
  expect((await station.call('GET', '/audit?action=release')).body).toMatchObject([{ subject: 'my-board' }]);

  await station.open('/');
  await expect(setting(page, 'Recipe')).toHaveText('my-board');
  await press(page, 'Good unit');
  await expect(heading(page, 'Turn up 3')).toBeVisible();
  await press(page, 'Next pose');
  await expect(heading(page, 'Turn up C1')).toBeVisible();
  await expect(page.getByRole('img', { name: 'The jig: target' })).toBeVisible();
  await expectAccessible(page);
  await press(page, 'Play all');
  await expect(page.getByRole('status')).toContainText(/PASS.*Written and locked/);
});

test("the editor marks a mistake at its field, replaces no setting unasked, and undoes nobody else's edit", async ({
  page,
  station,
}) => {
  await station.open('/recipes/mma8451-cube/edit');
  const drift = page.getByLabel('Drift, mg');
  await drift.fill('-1');
  await expect(drift).toHaveAttribute('aria-invalid', 'true');
  await expect(drift).toHaveAccessibleDescription(/Must be more than 0/);
  await drift.fill('1.2');
  await page.getByLabel('Check length, mg').fill('1000');
  await expect(page.getByLabel('Check length, mg')).toHaveAccessibleDescription(/Cannot fail/);
  await expectAccessible(page);

  const theirs = { extends: 'mma8451-cube', name: 'mma8451-cube', limits: { offsetMg: 90 } };
  await station.call('POST', '/recipes?baseVersion=1', theirs);
  expect((await station.call('POST', '/recipes?baseVersion=1', theirs)).status).toBe(409);
  await press(page, 'Save as version 2 of mma8451-cube');
  await expect(page.getByRole('table', { name: 'Changes in version 2' })).toContainText('Offset, mg 120 → 90');
  await expect(page.getByLabel('Offset, mg')).toHaveValue('90');
  await expect(page.getByRole('button', { name: 'Save as version 3 of mma8451-cube' })).toBeEnabled();

  await group(page, 'Poses').getByLabel('Type').selectOption('free');
  await expect(page.getByRole('table', { name: 'Settings that suit the new type' })).toContainText('ellipsoid10');
  await expect(page.getByLabel('Model', { exact: true })).toHaveValue('linear12');
  await page.getByRole('checkbox', { name: 'Capture', exact: true }).uncheck();
  await press(page, 'Take these settings');
  await expect(page.getByLabel('Model', { exact: true })).toHaveValue('ellipsoid10');
  await expect(drift).toHaveValue('1.2');
});
