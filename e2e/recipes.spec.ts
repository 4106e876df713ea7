import { expect } from '@playwright/test';
import { expectAccessible, heading, press, test } from './fixtures';

test("a page says before and after saving that a change of a released recipe's block makes it a pilot", async ({
  page,
  station,
}) => {
  await station.open('/recipes/mma8451-cube/edit');
  await page.waitForLoadState('networkidle');
  await page.getByLabel('Offset, mg').fill('90');
  await expect(page.getByRole('table', { name: 'Unsaved changes' })).toBeVisible();
  await expect(page.getByRole('note')).toHaveCount(0);
  await page.getByRole('group', { name: 'Store' }).getByLabel('Part').selectOption('m24512-d');
  await expect(page.getByRole('note')).toContainText('changes the store, so saving makes mma8451-cube a pilot again');
  await page.getByRole('button', { name: /Save as version 2/ }).click();
  await expect(page.getByText('so the recipe became a pilot again: store.')).toBeVisible();
  await expectAccessible(page);
});

test('the same change through the API is warned of, until the recipe is released', async ({ page, station }) => {
  const warning = page.getByText(/nobody has proved this change on the product: frame/);
  await station.call('POST', '/recipes', { extends: 'mma8451-cube', name: 'mma8451-cube', frame: 'android' });
  await station.open('/');
  await expect(warning).toBeVisible();
  await press(page, 'Play all');
  await expect(page.getByRole('status')).toContainText(/PASS.*Written and locked/);
  await station.open('/recipes/mma8451-cube');
  await expect(warning).toBeVisible();
  await page.getByRole('link', { name: 'Go on to its release' }).click();
  await expect(heading(page, 'Release version 2')).toBeVisible();
  for (const statement of await page.getByRole('checkbox').all()) await statement.check();
  await page.getByLabel(/Why it may go without/).fill('A known product');
  await press(page, 'Release');
  await expect(heading(page, 'mma8451-cube is released')).toBeVisible();
  await station.open('/recipes/mma8451-cube');
  await expect(warning).toHaveCount(0);
});
