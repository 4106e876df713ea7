import fs from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { hasSocat, pseudoTerminal } from '../test/pseudo-terminal';
import {
  choose,
  expectAccessible,
  heading,
  noteHeadings,
  press,
  scan,
  setting,
  stopTimers,
  tab,
  test,
  untilListening,
} from './fixtures';

/** The server that this test's own station started. */
const killPostgres = ({ data }) =>
  process.kill(parseInt(fs.readFileSync(path.join(data, 'postgres', 'postmaster.pid'), 'utf8')), 'SIGKILL');

test.use({ role: 'operator' });

test('a good unit is locked, a bad one fails unwritten, and both records outlive a restart', async ({
  page,
  station,
}) => {
  await station.open('/');
  await expect(page.getByLabel('Serial')).toBeFocused();
  await expectAccessible(page);
  await scan(page, 'GOOD-1');
  await expect(heading(page, 'Pose 3')).toBeVisible();
  await press(page, 'Next pose');
  await expect(heading(page, 'Check pose 1')).toBeVisible();
  await page.reload();
  await untilListening(page);
  await expect(heading(page, 'Check pose 1')).toBeVisible();
  await press(page, 'Next pose');
  await expect(heading(page, 'Pose 4')).toBeVisible();
  await press(page, 'Wrong pose');
  await expect(page.getByText('This is pose 3, not pose 4.')).toBeVisible();
  await expectAccessible(page);
  await page.keyboard.press('F2');
  await expect(heading(page, 'Redo check pose 1')).toBeVisible();
  await press(page, 'Play all');
  await expect(page.getByRole('status')).toContainText(/PASS.*GOOD-1 · Written and locked/);
  await expect(page.getByText('simulated', { exact: true })).toBeInViewport();
  await expectAccessible(page);

  await press(page, 'Bad unit');
  await expect(heading(page, 'Pose 3')).toBeVisible();
  await press(page, 'Play all');
  await expect(page.getByRole('status')).toContainText(/FAIL.*Not written.*the limit is.*reject/);
  await page.reload();
  await expect(heading(page, 'FAIL')).toBeVisible();

  const stopped = async () => {
    expect(fs.existsSync(path.join(station.data, 'postgres', 'postmaster.pid'))).toBe(false);
    await expect(heading(page, 'No contact with the station')).toBeVisible();
  };
  expect(await station.restart({ meanwhile: stopped })).toBe(0);
  await expect(heading(page, 'Scan a unit')).toBeVisible();
  await scan(page, 'GOOD-1');
  await expect(page.getByRole('status')).toContainText(/ERROR.*already locked/);

  await page.getByRole('link', { name: 'Runs' }).click();
  await expect(page.getByRole('row', { name: /fail.*Not written/ })).toHaveCount(1);
  await page
    .getByRole('row', { name: /pass.*Written and locked/ })
    .getByRole('link')
    .first()
    .click();
  await tab(page, 'Coefficients');
  await expect(page.getByRole('table', { name: 'Coefficients' }).first().getByRole('row')).toHaveCount(13);
  await tab(page, 'Measurements');
  await expect(page.getByRole('row', { name: /Offset X.*±120 mg.*pass/ })).toBeVisible();
  await tab(page, 'Steps');
  await expect(page.getByRole('row', { name: /Read back/ })).toBeVisible();
});

test('bad scans and an unplugged adapter are explained, and Escape aborts', async ({ page, station }) => {
  await station.open('/');
  await expect(page.getByLabel('Serial')).toBeFocused();
  for (const [serial, reason] of [
    ['', /is empty/],
    ['X'.repeat(40), /40 characters/],
    ['<img src=x>', /holds "<"/],
  ]) {
    await scan(page, serial);
    await expect(page.getByRole('main').getByRole('alert')).toHaveText(reason);
  }
  await scan(page, 'U-1');
  await expect(heading(page, 'Pose 3')).toBeVisible();
  await press(page, 'Unplug');
  await expect(page.getByRole('status')).toContainText(/ERROR.*unplugged.*USB cable/);
  await expectAccessible(page);
  await press(page, 'Plug in');
  await expect(page.getByRole('main').getByRole('alert')).toHaveCount(0);
  await scan(page, 'U-1');
  await expect(heading(page, 'Pose 3')).toBeVisible();
  await page.keyboard.press('Escape');
  await expect(heading(page, 'ABORTED')).toBeVisible();
  expect((await station.call('GET', '/runs')).body.runs.map(({ outcome }) => outcome)).toEqual(['aborted', 'error']);
});

test('a scan never confirms a lock; a held key does', async ({ page, station }) => {
  const { definition } = (await station.call('GET', '/recipes')).body.find(
    ({ name }) => name === 'mma8451-tetrahedron',
  );
  await station.call('POST', '/recipes', { ...definition, name: 'careful', lockPolicy: 'confirm' });
  const commands = [];
  page.on('request', (request) => request.url().endsWith('/commands') && commands.push(request.postDataJSON().type));
  await stopTimers(page);
  await station.open('/');
  await expect(page.getByLabel('Serial')).toBeFocused();
  await choose(page, 'Recipe', 'careful');
  await expect(setting(page, 'Recipe')).toHaveText('careful');
  await scan(page, 'GOOD-1');
  await expect(heading(page, 'Pose 4')).toBeVisible();
  await press(page, 'Play all');
  await page.getByRole('button', { name: /Hold to lock/ }).focus();
  await page.keyboard.press('Enter');
  await scan(page, ' NEXT-1');
  await expect(page.getByRole('main').getByRole('alert')).toHaveText(/busy/);
  await page.clock.runFor(1500);
  await expect(heading(page, 'Lock this unit?')).toBeVisible();
  await expect(page.locator('.pose:not(.done)')).toHaveCount(0);
  await expect(page.getByRole('button', { name: /^Abort/ })).toBeInViewport({ ratio: 1 });
  expect(commands).toEqual([]);
  await page.keyboard.down('F8');
  await expect(page.locator('.hold.held')).toBeVisible();
  await page.clock.runFor(1500);
  await expect(page.getByRole('status')).toContainText(/PASS.*Written and locked/);
  expect(commands).toEqual(['lock']);
});

test('a thermal run is parked, and resumes by scan after kill -9 of the station and of Postgres', async ({
  page,
  startWith,
}) => {
  const station = await startWith({ args: ['--recipe', 'mma8451-thermal'] });
  await station.open('/');
  await expect(page.getByLabel('Serial')).toBeFocused();
  await scan(page, 'WARM-1');
  await expect(page.getByText('Temperature 1 of 3')).toBeVisible();
  await press(page, 'Play all');
  await expect(page.getByRole('status')).toContainText(/PARKED.*Next temperature: -10 °C/);
  const shown = await noteHeadings(page);
  await scan(page, 'WARM-1');
  await expect(heading(page, 'Pose 3')).toBeVisible();
  expect(await shown()).toContain('Bring the unit to -10 °C');
  for (const next of ['Check pose 1', 'Pose 4']) {
    await press(page, 'Next pose');
    await expect(heading(page, next)).toBeVisible();
  }

  await station.restart({ signal: 'SIGKILL', meanwhile: () => killPostgres(station) });
  await expect(heading(page, 'Scan a unit')).toBeVisible();
  await scan(page, 'WARM-1');
  await expect(page.getByText('Temperature 2 of 3')).toBeVisible();
  await press(page, 'Play all');
  await expect(page.getByRole('status')).toContainText(/Next temperature: 60 °C/);
  await press(page, 'Play all');
  await expect(page.getByRole('status')).toContainText(/PASS.*Written and locked/);
  const { runs } = (await station.call('GET', '/runs')).body;
  expect(runs.map(({ coefficients }) => coefficients.length)).toEqual([36]);
});

test('a rig file drives a real serial port, once the set-up link has made an administrator and an operator has a badge', async ({
  page,
  station,
}) => {
  test.skip(!hasSocat, 'socat is not installed');
  const terminal = await pseudoTerminal();
  const rig = JSON.parse(fs.readFileSync('examples/rig.json', 'utf8'));
  rig.sockets[0].adapter.port = terminal.port;
  fs.writeFileSync(path.join(station.data, 'rig.json'), JSON.stringify(rig));
  try {
    await station.restart({ args: ['--rig', path.join(station.data, 'rig.json')] });
    await station.open('/');
    await expect(heading(page, 'Sign in')).toBeVisible();
    await expect(page.getByRole('button', { name: 'Engineer' })).toHaveCount(0);
    await station.open(`/sign-in/first#${station.key()}`);
    await expectAccessible(page);
    await page.getByLabel('Your name').fill('Administrator 1');
    await page.getByLabel('User name').fill('admin');
    await page.getByLabel('Password').fill('a long password');
    await press(page, 'Make the administrator');
    await expect(page.getByRole('button', { name: 'Add the user' })).toBeVisible();
    await untilListening(page);
    await page.getByLabel('Name', { exact: true }).fill('Operator 7');
    await page.getByLabel('PIN or password', { exact: true }).fill('4711');
    await page.getByLabel('Badge or user name', { exact: true }).fill('B-0007');
    await press(page, 'Add the user');
    const operator = page.getByRole('row', { name: /Operator 7/ });
    await operator.getByText('Change').click();
    await operator.getByLabel('New PIN or password').fill('4712');
    await operator.getByRole('button', { name: 'Save' }).click();
    await expect(operator.getByRole('status')).toContainText('The new PIN or password works');
    await expectAccessible(page);
    await page.getByRole('button', { name: /Sign out/ }).click();
    await expect(heading(page, 'Sign in')).toBeVisible();
    await scan(page, 'B-0007');
    await scan(page, '4712');
    await expect(page.getByLabel('Serial')).toBeFocused();
    await station.follow();
    await expect(page.getByRole('button', { name: 'Play all' })).toHaveCount(0);
    await scan(page, 'REAL-1');
    await expect(page.getByText(/Tip the \w+ down/)).toBeVisible();
  } finally {
    await terminal.close();
  }
  await expect(page.getByRole('status')).toContainText(/ERROR.*The adapter on/);
  expect((await station.call('GET', '/runs')).body.runs).toMatchObject([
    {
      station: rig.station,
      socket: '1',
      operator: 'Operator 7',
      softwareVersion: expect.stringMatching(/^\d/),
      simulated: true,
      outcome: 'error',
    },
  ]);
});

test('an MLX90381 is trimmed by turning a magnet, and kill -9 in the next run loses nothing', async ({
  page,
  startWith,
}) => {
  const station = await startWith({ args: ['--recipe', 'mlx90381'] });
  await station.open('/');
  await expect(page.getByLabel('Serial')).toBeFocused();
  await scan(page, 'ANGLE-1');
  await expect(heading(page, 'Turn the magnet')).toBeVisible();
  await expectAccessible(page);
  await press(page, 'Play all');
  await expect(page.getByRole('status')).toContainText(/PASS.*Written and locked/);
  const [finished] = (await station.call('GET', '/runs')).body.runs;

  await scan(page, 'ANGLE-2');
  await expect(heading(page, 'Turn the magnet')).toBeVisible();
  await station.restart({ signal: 'SIGKILL', meanwhile: () => killPostgres(station) });
  expect((await station.call('GET', '/runs')).body.runs).toEqual([
    expect.objectContaining({ serial: 'ANGLE-2', cause: 'interrupted' }),
    finished,
  ]);
  await station.open(`/runs/${finished.runId}`);
  for (const name of ['Lissajous figure', 'Angle error over a turn'])
    await expect(page.getByRole('figure', { name }).locator('svg').first()).toBeVisible();
  await tab(page, 'Trim');
  await expect(page.getByRole('row', { name: /VOQ_OUT1 code/ })).toBeVisible();
  await expectAccessible(page);
});

test('the embedded database is started again if it is killed under a run, and the run goes on', async ({
  page,
  startWith,
}) => {
  const station = await startWith({ args: ['--recipe', 'mma8451-tetrahedron'] });
  await station.open('/');
  await expect(page.getByLabel('Serial')).toBeFocused();
  await scan(page, 'GOOD-1');
  await expect(heading(page, 'Pose 4')).toBeVisible();
  await press(page, 'Next pose');
  await expect(heading(page, 'Check pose 2')).toBeVisible();
  killPostgres(station);
  await press(page, 'Play all');
  await expect(page.getByRole('status')).toContainText(/PASS.*Written and locked/);
  expect((await station.call('GET', '/runs')).body.runs).toMatchObject([{ locked: true }]);
});
