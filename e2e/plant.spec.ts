import fs from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { plumbline } from '../test/command';
import { choose, expectAccessible, heading, press, scan, setting, test } from './fixtures';

test.use({ role: 'operator' });

/** Notes each tone that the page plays. */
const listen = (page) =>
  page.addInitScript(() => {
    const { start } = OscillatorNode.prototype;
    window.tones = [];
    OscillatorNode.prototype.start = function (at) {
      window.tones.push(this.frequency.value);
      start.call(this, at);
    };
  });

/** Nothing is off the screen, and no target is under 48 pixels. */
async function expectToFit(page) {
  const misfits = await page.evaluate(() => {
    const { scrollWidth, scrollHeight } = document.documentElement;
    const targets = [...document.querySelectorAll('a, button, select, input')].map(
      (one) => one.closest('.tick') ?? one,
    );
    const small = targets.filter(({ offsetWidth, offsetHeight }) => Math.min(offsetWidth, offsetHeight) < 48);
    return { size: [scrollWidth, scrollHeight], small: small.map(({ outerHTML }) => outerHTML) };
  });
  expect(misfits).toEqual({ size: [1024, 768], small: [] });
}

test('a fixture of eight is loaded unit by unit, posed together and seen at a glance, on 1024 by 768', async ({
  page,
  startWith,
}) => {
  await page.setViewportSize({ width: 1024, height: 768 });
  const station = await startWith({ args: ['--sockets', '8', '--recipe', 'mma8451-tetrahedron'] });
  const offered = { station: 'simulator', simulated: true, recipes: ['mma8451-cube', 'mma8451-tetrahedron'] };
  expect((await station.call('PUT', '/settings/offered', offered)).status).toBe(200);
  await station.open('/');
  await setting(page, 'Recipe').click();
  await expect(page.getByRole('group', { name: 'Recipe' }).getByRole('button')).toHaveText(offered.recipes);
  await expectToFit(page);
  await press(page, 'mma8451-tetrahedron');
  const lefts = () => page.locator('.tile').evaluateAll((tiles) => tiles.map(({ offsetLeft }) => offsetLeft));
  const places = await lefts();
  await expectToFit(page);
  const tile = (name) => page.getByRole('listitem', { name: `Socket ${name}` });
  const handle = async (name, action) => {
    await page.getByLabel('Socket to handle').selectOption(`${name}`);
    await press(page, action);
  };
  for (const name of [3, 1, 2]) {
    await handle(name, 'Seat');
    await expect(tile(name)).toContainText(/NOT SCANNED.*Next scan/);
    await scan(page, `GOOD-${name}`);
    await expect(tile(name)).toContainText('Pose 4');
  }
  await scan(page, 'GOOD-1');
  await expect(heading(page, 'REFUSED')).toBeVisible();
  await expectToFit(page);
  await page.keyboard.press('F9');
  await scan(page, 'LOT-B');
  await expect(heading(page, 'Is this the new lot?')).toBeVisible();
  await page.getByRole('button', { name: /^Cancel/ }).click();
  await press(page, 'Bad unit');
  await expect(tile(4)).toContainText('Pose 4');
  await press(page, 'Next pose');
  await expect(heading(page, 'Check pose 2')).toBeVisible();
  await expectToFit(page);
  expect(await lefts()).toEqual(places);
  await expectAccessible(page);
  await press(page, 'Abort socket 2');
  await press(page, 'Play all');
  for (const [i, words] of [/PASS.*GOOD-1.*locked/, /ABORTED/, /PASS.*GOOD-3/, /FAIL.*the limit is/].entries())
    await expect(tile(i + 1)).toContainText(words);
  await expect(page.getByText('Your shift: 2 passed, 1 failed, 1 other')).toBeVisible();
  await expectToFit(page);
  await expectAccessible(page);
  await station.open('/plant');
  await expect(page.getByRole('row', { name: /3 ✓ pass GOOD-3 .* Simulated operator/ })).toBeVisible();

  // The next load. Two units are seated at once, so their scans need a socket's barcode or a press.
  await station.open('/');
  await handle(3, 'Pull');
  await expect(tile(3)).toContainText('taken out');
  for (const name of [6, 7]) await handle(name, 'Seat');
  await expect(tile(7)).toContainText('NOT SCANNED');
  await scan(page, 'NEXT-7');
  await expect(page.getByRole('main').getByRole('alert')).toContainText('Sockets 6, 7 each hold a unit');
  await expect(tile(1)).toContainText('PASS');
  await scan(page, 'SOCKET-7');
  await tile(1).getByRole('link').click();
  await expect(heading(page, 'GOOD-1')).toBeVisible();
  await page.goBack();
  await expect(page.getByLabel('Serial for socket 7')).toBeFocused();
  await scan(page, 'A-LONG-SERIAL-THAT-ENDS-IN-00007');
  await expect(tile(7)).toContainText('Pose 4');
  await expect(page.getByText('✓ PASS')).toHaveCount(0);
  for (const name of [1, 6]) await expect(tile(name)).toContainText('NOT SCANNED');
  const overhang = await tile(7)
    .locator('bdi')
    .evaluate((serial) => serial.getBoundingClientRect().right - serial.parentElement.getBoundingClientRect().right);
  expect(overhang).toBeLessThan(1);
  await expectAccessible(page);

  await page.request.post(station.url('/api/v1/sign-in/simulated'), { data: { role: 'engineer' } });
  await station.open('/setup');
  await page.emulateMedia({ media: 'print' });
  await expect(page.getByRole('img', { name: /^SOCKET-\d$/ })).toHaveCount(8);
  await expect(heading(page, 'Set up a rig')).toBeHidden();
});

/** Words of the page that are in Latin letters, but for users' own and those marked as the records' English. */
const latinWords = (page) =>
  page.evaluate(() => {
    const words = document.title.match(/[A-Za-z]{3,}/g);
    const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    while (texts.nextNode()) {
      if (texts.currentNode.parentElement.closest('script, pre, code, [translate=no], body [lang]')) continue;
      words.push(...(texts.currentNode.data.match(/[A-Za-z][\w-]{2,}/g) ?? []));
    }
    return [...new Set(words)];
  });

test('every page that an operator can open is translated, and so is a language that the plant adds', async ({
  page,
  startWith,
}) => {
  const station = await startWith({
    before(data) {
      fs.mkdirSync(path.join(data, 'messages'));
      fs.writeFileSync(path.join(data, 'messages', 'fr.json'), '{ "screen.scanUnit": "Scannez une unité" }');
    },
  });
  await plumbline(['demo', '--days', '5', '--seed', '4', '--data', station.data]);
  const { runs } = (await station.call('GET', '/runs?limit=200')).body;
  const [passed, failed] = ['pass', 'fail'].map((outcome) =>
    runs.find((run) => run.outcome === outcome && !run.golden),
  );
  await station.open('/');
  await choose(page, 'Language', 'Français');
  await expect(heading(page, 'Scannez une unité')).toBeVisible();
  await choose(page, 'Language', '中文');
  await expect(heading(page, '请扫描产品')).toBeVisible();

  const data = JSON.stringify([
    (await station.call('GET', '/line')).body.breakdown.lot.map(({ value }) => value),
    runs.map(({ serial, recipe, lot, station, fixture, operator }) => [
      serial,
      recipe,
      lot,
      station,
      fixture,
      operator,
    ]),
    (await station.call('GET', '/dispositions')).body,
    (await station.call('GET', '/recipes')).body.map(({ name, definition }) => [name, definition.store?.part]),
  ]);
  const names = new Set([
    ...data.match(/[A-Za-z][\w-]{2,}/g),
    'Plumbline',
    'simulator',
    'operator',
    'Cpk',
    'Ppk',
    'JSON',
    'UTC',
    'ned',
  ]);
  const isName = (word) => names.has(word) || /\d|^[WV][xyz]{2}$|^OFF_[XYZ]$|^min$/.test(word);
  const places = [
    'line',
    'findings',
    `compare?a.lot=${passed.lot}`,
    `fixtures/${passed.fixture}`,
    'golden',
    'plant',
    'fixtures',
    'runs',
    'units',
    'recipes',
    'recipes/mma8451-cube',
    'audit',
    'nowhere',
  ];
  for (const place of [...places, `runs/${passed.runId}`, `runs/${failed.runId}`, `units?serial=${failed.serial}`]) {
    await station.open(`/${place}`);
    await page.waitForLoadState('networkidle');
    const words = await latinWords(page);
    for (const tab of await page.getByRole('tablist').first().getByRole('tab').all()) {
      await tab.click();
      words.push(...(await latinWords(page)));
    }
    expect
      .soft(
        words.filter((word) => !isName(word)),
        place,
      )
      .toEqual([]);
  }
});

test('in Chinese, no English is seen from the scan to the outcome, and sounds mark the way', async ({
  page,
  startWith,
}) => {
  // Every step must stay on the screen for as long as it does on a line, so this test alone takes real time.
  const station = await startWith({ realTime: true });
  await listen(page);
  await station.open('/');
  await choose(page, 'Recipe', 'mma8451-tetrahedron');
  await page.getByLabel('Sound').check();
  await choose(page, 'Language', '中文');
  await expect(heading(page, '请扫描产品')).toBeVisible();
  await page.evaluate(() => {
    window.english = new Set();
    const read = () => {
      const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
      while (texts.nextNode()) {
        if (texts.currentNode.parentElement.closest('script, kbd, option, [translate=no]')) continue;
        for (const [word] of texts.currentNode.data.matchAll(/[A-Za-z]{3,}/g)) window.english.add(word);
      }
    };
    read();
    new MutationObserver(read).observe(document.body, { subtree: true, childList: true, characterData: true });
  });
  await scan(page, 'A B');
  await expect(page.getByRole('main').getByRole('alert')).toContainText('空格');
  await press(page, '全部演示');
  await expect(heading(page, '✓ 合格')).toBeVisible();
  expect(await page.evaluate(() => window.tones.splice(0))).toEqual([220, 165, ...new Array(6).fill(1320), 880, 1320]);
  await press(page, '不良品');
  await expect(heading(page, '姿态 4')).toBeVisible();
  await press(page, '错误姿态');
  await expect(page.getByRole('main').getByRole('alert')).toContainText('不是姿态 4');
  await press(page, '全部演示');
  await expect(heading(page, '不合格')).toBeVisible();
  expect(await page.evaluate(() => window.tones.slice(-2))).toEqual([220, 165]);
  expect(await page.evaluate(() => [...window.english])).toEqual([]);
});
