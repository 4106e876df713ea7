import { expect } from '@playwright/test';
import { expectAccessible, heading, press, scan, test } from './fixtures';

test.use({ role: 'operator' });
// A busy machine can hold up one of the test's keys for over 50 ms. That is typing and no scan, as the page rightly takes it.
test.describe.configure({ retries: 2 });

const LEAST_LARGE_PX = 36;
/** Longer than any pause within a scan. */
const pause = (page) => page.waitForTimeout(600);

async function expectRefused(page, reason) {
  await expect(page.getByRole('main').getByRole('alert')).toHaveText(reason);
  const size = await heading(page, 'REFUSED').evaluate((one) => parseFloat(getComputedStyle(one).fontSize));
  expect(size).toBeGreaterThan(LEAST_LARGE_PX);
  await expect(heading(page, 'PASS')).toHaveCount(0);
}

async function expectStarted(page, station, run) {
  await expect(heading(page, 'Pose 3')).toBeVisible();
  expect((await station.call('GET', '/runs')).body.runs[0]).toMatchObject(run);
  await page.keyboard.press('Escape');
  await expect(heading(page, 'ABORTED')).toBeVisible();
}

test('a scan starts a run, whatever has the focus and whatever key ends it', async ({ page, station }) => {
  await station.open('/');
  await expect(page.getByLabel('Serial')).toBeFocused();
  await page.getByLabel('Lot').click();
  await page.keyboard.type('L-17', { delay: 120 });
  await pause(page);
  await scan(page, 'SN-0100');
  await expectStarted(page, station, { serial: 'SN-0100', lot: 'L-17' });

  const places = [
    page.getByLabel('Lot'),
    page.getByLabel('Recipe'),
    page.getByLabel('Language'),
    page.getByLabel('Sound'),
    page.getByRole('button', { name: /Sign out/ }),
    page.getByRole('link', { name: 'Open the record' }),
  ];
  for (const [i, place] of places.entries()) {
    await place.focus();
    await page.keyboard.type(`mlx-${i}`);
    await page.keyboard.press(['Enter', 'Tab', 'Control+j'][i % 3]);
    await expectStarted(page, station, { serial: `mlx-${i}`, lot: 'L-17', recipe: 'mma8451-cube' });
  }

  await page.getByRole('link', { name: 'Open the record' }).click();
  await expect(page.getByRole('tab', { name: 'Steps' })).toBeVisible();
  await scan(page, 'SN-0101');
  await expectStarted(page, station, { serial: 'SN-0101' });
});

test('a scan that starts no run is refused in large type, and no old PASS stands beside it', async ({
  page,
  station,
}) => {
  await station.call('POST', '/dispositions', {
    scope: 'unit',
    subject: 'held-1',
    simulated: true,
    state: 'hold',
    reason: 'Dropped',
  });
  await station.open('/');
  await press(page, 'Play all');
  await expect(heading(page, 'PASS')).toBeVisible();

  await page.getByLabel('Serial').fill('AB');
  await pause(page);
  await scan(page, 'SN-1');
  await expectRefused(page, /already held some text/);

  await page.getByLabel('Lot').click();
  await scan(page, 'L-18');
  await expectRefused(page, /the lot, which is now L-18/);

  await scan(page, 'HELD-1');
  await page.keyboard.press('Enter');
  await expectRefused(page, /is on hold/);
  await expectAccessible(page);
  await page.reload();
  await expectRefused(page, /is on hold/);

  await station.open('/runs');
  await page.waitForLoadState('networkidle');
  await heading(page, 'Runs').first().click();
  await scan(page, 'SN-2');
  await expectRefused(page, /SN-2 was scanned while another page was open/);

  await scan(page, 'SN-2');
  await expect(heading(page, 'Pose 3')).toBeVisible();
  await scan(page, 'SN-3');
  await expectRefused(page, /busy/);
  await expect(heading(page, 'Pose 3')).toBeVisible();
});

test('a scan that comes before the page has its script is refused, and not lost', async ({ page, station }) => {
  await page.route('**/_next/static/**/*.js', (route) => route.abort());
  await page.goto(station.url('/'));
  await expect(page.getByLabel('Serial')).toBeFocused();
  await page.keyboard.type('SN-1\n');
  await expectRefused(page, /was not ready for that scan/);
  expect((await station.call('GET', '/runs')).body.runs).toEqual([]);
});
