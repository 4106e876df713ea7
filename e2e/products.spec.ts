import fs from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { choose, expectAccessible, press, scan, tab, test } from './fixtures';

const PRODUCTS = {
  'fxos8700-compass': 'Compass',
  'lsm6dso-imu': 'Gyroscope',
  'mma7360-analog': 'Error surfaces',
  'adxl202-duty-cycle': 'Residuals',
  'electrolytic-tilt': 'Curve',
};

/** One fixture poses a good and a bad unit together. */
for (const [recipe, card] of Object.entries(PRODUCTS))
  test(`${recipe} passes a good unit and fails a bad one`, async ({ page, startWith }) => {
    const station = await startWith({ args: ['--sockets', '2', '--recipe', recipe] });
    await station.open('/');
    await scan(page, 'SOCKET-1');
    await scan(page, 'GOOD-1');
    await expect(page.getByText('GOOD-1').first()).toBeVisible();
    await press(page, 'Bad unit');
    await expect(page.getByText(/SIM-/).first()).toBeVisible();
    await press(page, 'Play all');
    await expect(page.getByRole('button', { name: /PASS/ })).toContainText('GOOD-1');
    await expect(page.getByRole('button', { name: /FAIL/ })).toBeVisible();

    await station.open('/runs?serial=GOOD-1');
    await page.locator('a[href^="/runs/"]').first().click();
    await tab(page, card);
    await expect(page.getByRole('heading', { name: card, exact: true })).toBeVisible();
    await tab(page, 'Coefficients');
    await expect(page.getByRole('table', { name: 'Coefficients', exact: true })).toBeVisible();
    await expect(page.getByRole('link', { name: 'C header' })).toBeVisible();
  });

const fact = (page, name) => page.locator('.facts > div', { has: page.getByText(name, { exact: true }) }).locator('dd');

test('an engineer inspects a socket, finds its mounting, and gives it back', async ({ page, station }) => {
  await station.open('/inspect');
  await press(page, 'Inspect');
  await expect(page.getByRole('table', { name: 'Bus' })).toContainText('0x1DMMA8451QYes');
  await expect(page.getByText('The memory is blank.')).toBeVisible();
  await expect(fact(page, 'Motion')).toHaveText('Still');
  await press(page, 'Hold this direction');
  await press(page, 'Take this pose');
  await press(page, 'Front down');
  await expect(fact(page, 'Screen')).toContainText('Portrait');
  await expect(fact(page, 'Motion')).toHaveText('Still');
  await expect(fact(page, 'From the reference')).toHaveText(/^(8[5-9]|9[0-5])\./);
  await press(page, 'Take this pose');
  await expect(page.getByRole('status')).toContainText('x points forward, y left and z up. The recipe agrees.');
  await press(page, 'Throw');
  await expect(fact(page, 'To its high point')).toHaveText(/^0\.2\d s/);
  await expectAccessible(page);
  expect((await station.call('POST', '/sockets/1/scan', { serial: 'A-1' })).status).toBe(409);
  await press(page, 'Stop');
  await expect.poll(async () => (await station.call('GET', '/sockets')).body[0].activity).toBeNull();
  expect((await station.call('GET', '/runs')).body.runs).toEqual([]);

  const file = path.join(station.data, 'tilted.csv');
  fs.writeFileSync(file, `x,y,z\n${'-0.5,0,0.866025\n'.repeat(50)}`);
  await page.getByLabel('Recording', { exact: true }).setInputFiles(file);
  await press(page, 'Play');
  await expect(page.getByRole('row', { name: /^NED/ })).toContainText('30.00°');
  await expect(page.getByRole('row', { name: /^Android/ })).toContainText('-30.00°');
});

test('an engineer imports a description, puts it in a recipe with a plain EEPROM, and a unit is written', async ({
  page,
  station,
}) => {
  await station.open('/recipes');
  await page.getByRole('link', { name: 'Sensor descriptions' }).click();
  const file = page.getByLabel('Import a description');
  const description = { ...JSON.parse(fs.readFileSync('examples/sensor-mma8451q.json', 'utf8')), name: 'ours' };
  const upload = (value) =>
    file.setInputFiles({ name: 'ours.json', mimeType: 'application/json', buffer: Buffer.from(JSON.stringify(value)) });
  await expect(file).toBeAttached();
  await upload({ ...description, addresses: ['0x3A', '0xD4'] });
  await expect(page.getByRole('main').getByRole('alert')).toContainText('addresses: must be 7-bit');
  await upload(description);
  await expect(page.getByRole('row', { name: /MMA8451Q.*ours 1/ })).toBeVisible();
  await expectAccessible(page);

  await station.open('/recipes/lsm6dso-cube/edit?copy=1');
  const group = (name) => page.getByRole('group', { name, exact: true });
  await group('Sensor').getByLabel('Description').selectOption('ours, version 1');
  await group('Store').getByLabel('Type').selectOption('24c01');
  await group('Store').getByLabel('Offset').fill('64');
  await expect(page.getByLabel('Lock policy')).toHaveAccessibleDescription(/Must be "never"/);
  await page.getByLabel('Lock policy').selectOption('never');
  await press(page, 'Save as a new recipe');
  await expect(page).toHaveURL(/recipes\/lsm6dso-cube-copy$/);

  await station.open('/');
  await choose(page, 'Recipe', 'lsm6dso-cube-copy');
  await expect.poll(async () => (await station.call('GET', '/sockets')).body[0].setup.recipe).toBe('lsm6dso-cube-copy');
  await press(page, 'Play all');
  await expect(page.getByRole('status')).toContainText(/PASS.*Written; this memory cannot be locked/);
  await page.getByRole('link', { name: 'Open the record' }).click();
  await expect(fact(page, 'Sensor')).toHaveText('oursversion 1');

  const rig = { station: 'a', plugins: ['./a.mjs'], sockets: [{ name: '1', unitPort: 'COM3' }] };
  expect((await station.call('PUT', '/rig', rig)).body.error.message).toMatch(/plugins: cannot be set from here/);
  const tools = { probe: { read: ['read', '{hexFile}'], write: ['write', '{hexFile}'] } };
  const withTools = { station: 'a', sockets: [{ name: '1', unitPort: 'COM1', tools }] };
  expect((await station.call('PUT', '/rig', withTools)).body.error.message).toMatch(/cannot be given tools from here/);
  const named = { extends: 'lsm6dso-cube', name: 'named', sensor: { description: '../examples/sensor-mma8451q.json' } };
  expect((await station.call('POST', '/recipes', named)).status).toBe(400);
});
