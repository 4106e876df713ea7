import { expect } from '@playwright/test';
import { choose, expectAccessible, heading, press, scan, setting, stopTimers, test, untilListening } from './fixtures';

test.use({ role: 'operator' });

const LEAST_LARGE_PX = 36;
/** Slower than a person types. */
const SLOWLY = { delay: 120 };

const alert = (page) => page.getByRole('main').getByRole('alert');
const lotStep = (page) => page.getByRole('region', { name: 'Change the lot' });
const confirmLot = (page) => page.getByRole('button', { name: /^Use (this|no) lot/ });
const setupOf = async (station) => (await station.call('GET', '/sockets')).body[0].setup;

async function expectRefused(page, reason) {
  await expect(alert(page)).toHaveText(reason);
  const size = await heading(page, 'REFUSED').evaluate((one) => parseFloat(getComputedStyle(one).fontSize));
  expect(size).toBeGreaterThan(LEAST_LARGE_PX);
  await expect(heading(page, 'PASS')).toHaveCount(0);
}

async function expectStarted(page, station, run) {
  await expect(heading(page, /^Pose [34]$/)).toBeVisible();
  expect((await station.call('GET', '/runs')).body.runs[0]).toMatchObject(run);
  await page.keyboard.press('Escape');
  await expect(heading(page, 'ABORTED')).toBeVisible();
}

/** Holds back the page's next change of recipe or lot. Gives a wait for that request, which the test then answers. */
async function holdBackSetup(page) {
  let caught;
  await page.route('**/sockets/1/setup', (route) => void (caught = route), { times: 1 });
  return async () => {
    await expect.poll(() => Boolean(caught)).toBe(true);
    return caught;
  };
}

test('a scan starts a run, whatever has the focus, whatever key ends it and however slow it is', async ({
  page,
  station,
}) => {
  await station.open('/');
  await expect(page.getByLabel('Serial')).toBeFocused();
  await setting(page, 'Lot').click();
  await page.keyboard.type('L-17\n', SLOWLY);
  const held = await holdBackSetup(page);
  await confirmLot(page).click();
  await scan(page, 'SN-0100');
  await (await held()).continue();
  await expectStarted(page, station, { serial: 'SN-0100', lot: 'L-17' });

  const places = [
    () => setting(page, 'Lot').focus(),
    () => setting(page, 'Recipe').focus(),
    () => setting(page, 'Language').focus(),
    () => page.getByLabel('Sound').focus(),
    () => page.getByRole('button', { name: /Sign out/ }).focus(),
    () => page.getByRole('link', { name: 'Open the record' }).focus(),
    () => setting(page, 'Language').click(),
    async () => {
      await setting(page, 'Recipe').click();
      await expectAccessible(page);
      await page.getByRole('button', { name: 'mlx90381', exact: true }).focus();
    },
  ];
  for (const [i, goThere] of places.entries()) {
    await goThere();
    await page.keyboard.type(`${i === 4 ? ' ' : ''}mlx-${i}`, i === 1 || i === 2 ? SLOWLY : {});
    await page.keyboard.press(['Enter', 'Tab', 'Control+j'][i % 3]);
    await expectStarted(page, station, { serial: `mlx-${i}`, lot: 'L-17', recipe: 'mma8451-cube' });
    await expect(page.locator('.chooser')).toHaveCount(0);
  }

  await page.getByRole('link', { name: 'Open the record' }).click();
  await expect(page.getByRole('tab', { name: 'Steps' })).toBeVisible();
  await page.keyboard.type('SN-', SLOWLY);
  await expect(page.getByText('SN- · Enter takes this as a serial')).toBeVisible();
  await scan(page, '0101');
  await expectStarted(page, station, { serial: 'SN-0101' });
});

test('the lot changes only when it is confirmed, and no scan in that step starts a run', async ({ page, station }) => {
  const expectLot = async (lot) => {
    await expect(setting(page, 'Lot')).toHaveAccessibleName(`Lot: ${lot || 'No lot'}`);
    expect((await setupOf(station)).lot).toBe(lot);
  };
  const expectProposed = (lot) => expect(lotStep(page).locator('.entered')).toHaveText(lot);
  await station.call('PUT', '/sockets/1/setup', { lot: 'L-17' });
  await station.open('/');
  await press(page, 'Play all');
  await expect(heading(page, 'PASS')).toBeVisible();

  // A unit is scanned, by a scanner that presses Enter twice, while the step is open.
  await setting(page, 'Lot').click();
  await page.keyboard.type('SN-1\n\n');
  await expectProposed('SN-1');
  await expect(lotStep(page)).toContainText('No run has started');
  await expect(heading(page, 'PASS')).toHaveCount(0);
  for (const key of ['Enter', 'Space', 'Control+j']) {
    await confirmLot(page).focus();
    await page.keyboard.press(key);
  }
  await expect(confirmLot(page)).toBeEnabled();
  await page.keyboard.press('Escape');
  await expect(heading(page, 'Scan a unit')).toBeVisible();
  await expectLot('L-17');

  await page.keyboard.press('F9');
  await scan(page, 'X'.repeat(65));
  await expect(alert(page)).toHaveText(/65 characters, and a lot has at most 64/);
  await expect(confirmLot(page)).toHaveCount(0);
  await expectLot('L-17');

  await scan(page, 'L-18');
  await confirmLot(page).focus();
  await page.keyboard.type('SN-');
  await expect(confirmLot(page)).toBeDisabled();
  await scan(page, '2');
  await expect(alert(page)).toHaveText(/SN-2 was not taken/);
  await expectProposed('L-18');
  await expectAccessible(page);
  await expectLot('L-17');

  // The station does not get the change, so the scan behind it must not run under the old lot.
  const held = await holdBackSetup(page);
  await page.keyboard.press('F9');
  await scan(page, 'SN-3');
  await (await held()).abort();
  await expect(page.getByText(/SN-3 was not started/)).toBeVisible();
  await expect(lotStep(page).getByRole('alert')).toHaveText(/does not answer/);
  await expectLot('L-17');
  await page.keyboard.press('F9');
  await expectLot('L-18');

  await expect(lotStep(page)).toHaveCount(0);
  await page.keyboard.press('F9');
  await press(page, 'No lot');
  await confirmLot(page).click();
  await expectLot('');
  expect((await station.call('GET', '/runs')).body.runs).toMatchObject([{ lot: 'L-17', outcome: 'pass' }]);
});

test('a tab that has not heard of the other’s recipe or lot does not undo it', async ({ page, station }) => {
  const stale = await page.context().newPage();
  await stale.route('**/api/v1/events', () => undefined);
  await stale.goto(station.url('/'));
  await untilListening(stale);
  await station.open('/');
  const expectSetup = (setup) => expect.poll(() => setupOf(station)).toMatchObject(setup);

  await choose(page, 'Recipe', 'mma8451-tetrahedron');
  await expectSetup({ recipe: 'mma8451-tetrahedron' });
  await stale.keyboard.press('F9');
  await scan(stale, 'L-19');
  await confirmLot(stale).click();
  await expectSetup({ recipe: 'mma8451-tetrahedron', lot: 'L-19' });
  await expect(setting(page, 'Lot')).toContainText('L-19');

  await expect(setting(stale, 'Lot')).toContainText('No lot');
  await choose(stale, 'Recipe', 'mma8451-thermal');
  await expectSetup({ recipe: 'mma8451-thermal', lot: 'L-19' });
  await choose(stale, 'Recipe', 'mma8451-cube');
  await expectSetup({ recipe: 'mma8451-cube', lot: 'L-19' });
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

  // A key that was pressed by mistake, or a scan that lost its Enter, takes the screen until it is cleared.
  await page.keyboard.type('AB');
  await expect(page.locator('.entered')).toHaveText('AB');
  await expect(heading(page, 'PASS')).toHaveCount(0);
  await page.keyboard.press('Escape');
  await expect(heading(page, 'PASS')).toBeVisible();

  await page.getByLabel('Serial').fill('AB');
  await scan(page, 'SN-1');
  await expectRefused(page, /already held some text/);

  await scan(page, 'HELD-1');
  await page.keyboard.press('Enter');
  await expectRefused(page, /is on hold/);
  await expectAccessible(page);
  await page.reload();
  await expectRefused(page, /is on hold/);

  await station.open('/runs');
  await heading(page, 'Runs').first().click();
  await scan(page, 'SN-2');
  await expectRefused(page, /SN-2 was scanned while another page was open/);

  await scan(page, 'SN-2');
  await expect(heading(page, 'Pose 3')).toBeVisible();
  await stopTimers(page);
  await station.open('/');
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
