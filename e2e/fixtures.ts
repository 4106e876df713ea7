import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import AxeBuilder from '@axe-core/playwright';
import { test as base, expect } from '@playwright/test';
import { client, scratchFolder, signedIn } from '../test/command';
import { StationProcess } from './station-process';

/**
 * Each test gets a real station with an empty database of its own, and fails on any error in the page. The browser is
 * signed in as `role`. The simulated rig hurries, except where it waits for a person, so a prompt stays until it is answered.
 */
export const test = base.extend({
  role: ['engineer', { option: true }],
  stations: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads from this pattern which fixtures are needed
    async ({}, use) => {
      const stations = new StationProcess();
      await use(stations);
      await stations.end();
    },
    { scope: 'worker' },
  ],
  /**
   * For a test whose station needs flags, real time, or files in its data folder `before` it starts. A process for reports
   * is slow to start, so only a test that asks for `twoProcesses` has one. It takes one to simulate a history or a pilot lot.
   */
  startWith: async ({ page, role, stations }, use) => {
    const data = scratchFolder();
    // Postgres insists on its files' owner, which Node's own copy does not keep.
    execFileSync('cp', ['-Rp', `${process.env.PLUMBLINE_TEST_TEMPLATE}/.`, data]);
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (entry) => /Content Security Policy/.test(entry.text()) && errors.push(entry.text()));
    await use(async ({ args = [], realTime = false, twoProcesses = realTime, before } = {}) => {
      const always = ['--data', data, ...(realTime ? [] : ['--hurry'])];
      await before?.(data);
      let running = await stations.start([...always, ...(twoProcesses ? [] : ['--one-process']), ...args]);
      let call = await signedIn(running.url, { role: 'administrator' });
      if (role) await page.request.post(`${running.url}/api/v1/sign-in/simulated`, { data: { role } });
      return {
        data,
        call: (...request) => call(...request),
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
        /** Comes back in a new process on the same port, as a real restart does. */
        async restart({ signal, args = [], meanwhile } = {}) {
          const status = await stations.end(signal);
          await meanwhile?.();
          running = await stations.start([...always, '--port', new URL(running.url).port, ...args]);
          return status;
        },
      };
    });
    await stations.stop();
    fs.rmSync(data, { recursive: true });
    expect(errors).toEqual([]);
  },
  station: async ({ startWith }, use) => use(await startWith()),
});

export const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
export const tab = (page, name) => page.getByRole('tab', { name, exact: true }).click();
export const heading = (page, name) => page.getByRole('heading', { name });

/** Next adds its announcer once the page's script has taken over, and until then no key or click is heard. */
export const untilListening = (page) =>
  page.waitForFunction(
    () => document.querySelector('next-route-announcer') && !document.querySelector('form[aria-busy=true]'),
  );

export async function scan(page, serial) {
  await untilListening(page);
  await page.keyboard.type(serial);
  await page.keyboard.press('Enter');
}

/** The button on the operator's screen that shows the recipe, the lot or the language. */
export const setting = (page, name) => page.getByRole('button', { name: new RegExp(`^${name}: `) });

export async function choose(page, name, choice) {
  await setting(page, name).click();
  await press(page.getByRole('group', { name }), choice);
}

/** From the next page on, its timers wait for `page.clock.runFor`, so that what it shows for a while stays. */
export const stopTimers = (page) => page.clock.pauseAt(Date.now() + 3_600_000);

/** For a heading that does not wait for anybody. Gives a way to ask for all that have been shown since. */
export async function noteHeadings(page) {
  const shown = await page.evaluateHandle(() => {
    const texts = new Set();
    new MutationObserver(() => texts.add(document.querySelector('h1')?.textContent)).observe(document.body, {
      subtree: true,
      childList: true,
      characterData: true,
    });
    return texts;
  });
  return () => shown.evaluate((texts) => [...texts]);
}

// The builder would send axe to the page twice for each look, and unminified, which costs more than the look itself.
const AXE = fs.readFileSync(
  createRequire(import.meta.resolve('@axe-core/playwright')).resolve('axe-core/axe.min.js'),
  'utf8',
);

export async function expectAccessible(page) {
  if (!(await page.evaluate('Boolean(window.axe)'))) await page.evaluate(`${AXE};undefined`);
  // The pages have no frames, so axe needs no second window. Nobody reads the details of what passed.
  const { violations } = await new AxeBuilder({ page, axeSource: 'undefined' })
    .setLegacyMode()
    .options({ resultTypes: ['violations'] })
    .withTags(['wcag2a', 'wcag2aa'])
    .analyze();
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
}
