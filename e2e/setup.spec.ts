import path from 'node:path';
import { expect } from '@playwright/test';
import { plumbline } from '../test/command';
import { hasSocat, pseudoTerminal } from '../test/pseudo-terminal';
import { expectAccessible, press, test } from './fixtures';

test('an engineer finds an adapter of unknown type, and writes a rig file that the doctor passes', async ({
  page,
  station,
}) => {
  test.skip(!hasSocat, 'needs socat');
  const { port, close } = await pseudoTerminal('usb-iss');
  try {
    await station.open('/setup');
    await page.getByLabel('Port', { exact: true }).fill(path.join(station.data, 'session-secret'));
    await press(page, 'Find');
    await expect(page.getByText('is not a serial port')).toBeVisible();
    await page.getByLabel('Port', { exact: true }).fill(port);
    await press(page, 'Find');
    await expect(page.getByRole('row', { name: /^0x48/ })).toContainText('TMP117');
    await page.getByLabel('Fixture name').fill('cube-a');
    await page.getByLabel('Station name').fill('line 1');
    await press(page, 'Write');
    await expect(page.getByText(/station.*must start with a letter or digit/)).toBeVisible();
    await page.getByLabel('Station name').fill('line-1');
    await page.getByLabel('Latitude').fill('48.1');
    await press(page, 'Write');
    const file = path.join(station.data, 'rig-simulated.json');
    await expect(page.getByRole('status')).toContainText(file);
    await expectAccessible(page);
    const { status, stdout } = await plumbline(['doctor', '--rig', file, '--data', station.data]);
    expect([status, stdout]).toEqual([0, expect.stringMatching(/ok +Socket 1, adapter: USB-ISS/i)]);
    expect((await station.call('GET', '/audit?action=rig')).body).toMatchObject([{ subject: 'line-1' }]);
  } finally {
    await close();
  }
});
