import fs from 'node:fs';
import AxeBuilder from '@axe-core/playwright';
import { test as base, expect } from '@playwright/test';
import { client, scratchFolder, signedIn, startStation } from '../test/command';

/** Each test gets a real station with an empty database of its own, and fails on any error in the page. The browser is signed in as `role`. */
export const test = base.extend({
  role: ['engineer', { option: true }],
  station: async ({ page, role }, use) => {
    const data = scratchFolder();
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (entry) => /Content Security Policy/.test(entry.text()) && errors.push(entry.text()));
    let running = await startStation(['--data', data]);
    let call = await signedIn(running.url, { role: 'administrator' });
    const signIn = (path, data) => page.request.post(`${running.url}/api/v1${path}`, { data });
    if (role) await signIn('/sign-in/simulated', { role });
    await use({
      data,
      call: (...args) => call(...args),
      key: () => running.key,
      /** From now on, `call` is whoever the browser is. */
      async follow() {
        call = client(running.url, {
          cookie: (await page.context().cookies()).map(({ name, value }) => `${name}=${value}`).join('; '),
        });
      },
      url: (path) => running.url + path,
      async open(path) {
        const response = await page.goto(running.url + path);
        await untilListening(page);
        return response;
      },
      /** Comes back on the same port, as a real restart does. */
      async restart({ signal, args = [], meanwhile } = {}) {
        const status = await running.stop(signal);
        await meanwhile?.();
        running = await startStation(['--data', data, '--port', new URL(running.url).port, ...args]);
        return status;
      },
    });
    await running.stop();
    fs.rmSync(data, { recursive: true });
    expect(errors).toEqual([]);
  },
});

export const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
export const tab = (page, name) => page.getByRole('tab', { name, exact: true }).click();
export const heading = (page, name) => page.getByRole('heading', { name });

const untilListening = (page) => expect(page.locator('form[aria-busy=true]')).toHaveCount(0);

export async function scan(page, serial) {
  await untilListening(page);
  await page.keyboard.type(serial);
  await page.keyboard.press('Enter');
}

export async function expectAccessible(page) {
  const { violations } = await new AxeBuilder({ page }).withTags(['wcag2a', 'wcag2aa']).analyze();
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
}
