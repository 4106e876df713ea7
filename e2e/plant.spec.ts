import { expect } from '@playwright/test';
import { expectAccessible, heading, press, scan, test } from './fixtures';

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

test('a fixture of four is scanned in turn, posed together and seen at a glance', async ({ page, station }) => {
  await station.restart({ args: ['--sockets', '4', '--recipe', 'mma8451-tetrahedron'] });
  await station.open('/');
  const tile = (name) => page.getByRole('listitem', { name: `Socket ${name}` });
  for (const name of [1, 2, 3]) {
    await expect(page.getByLabel(`Serial for socket ${name}`)).toBeFocused();
    await scan(page, `GOOD-${name}`);
  }
  await expect(page.getByLabel('Serial for socket 4')).toBeFocused();
  await press(page, 'Bad unit');
  await expect(tile(4)).toContainText('Pose 4');
  await press(page, 'Next pose');
  await expect(heading(page, 'Check pose 2')).toBeVisible();
  await expectAccessible(page);
  await press(page, 'Abort socket 2');
  await press(page, 'Play all');
  for (const [i, words] of [/PASS.*GOOD-1.*locked/, /ABORTED/, /PASS.*GOOD-3/, /FAIL.*the limit is/].entries())
    await expect(tile(i + 1)).toContainText(words);
  await expectAccessible(page);
  await station.open('/plant');
  await expect(page.getByRole('row', { name: /3 ✓ pass GOOD-3 .* Simulated operator/ })).toBeVisible();
});

test('in Chinese, no English is seen from the scan to the outcome, and sounds mark the way', async ({
  page,
  station,
}) => {
  await listen(page);
  await station.open('/');
  await page.getByLabel('Recipe').selectOption('mma8451-tetrahedron');
  await page.getByLabel('Sound').check();
  await page.getByLabel('Language').selectOption('zh');
  await expect(heading(page, '请扫描产品')).toBeVisible();
  await page.evaluate(() => {
    window.english = new Set();
    setInterval(() => {
      const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
      while (texts.nextNode()) {
        if (texts.currentNode.parentElement.closest('script, kbd, option, [translate=no]')) continue;
        for (const [word] of texts.currentNode.data.matchAll(/[A-Za-z]{3,}/g)) window.english.add(word);
      }
    }, 20);
  });
  await scan(page, 'A B');
  await expect(page.getByRole('main').getByRole('alert')).toContainText('空格');
  await press(page, '全部演示');
  await expect(heading(page, '✓ 合格')).toBeVisible();
  expect(await page.evaluate(() => window.tones.splice(0))).toEqual([...new Array(5).fill(1320), 880, 1320]);
  await press(page, '不良品');
  await expect(heading(page, '姿态 4')).toBeVisible();
  await press(page, '错误姿态');
  await expect(page.getByRole('main').getByRole('alert')).toContainText('不是姿态 4');
  await press(page, '全部演示');
  await expect(heading(page, '不合格')).toBeVisible();
  expect(await page.evaluate(() => window.tones.slice(-2))).toEqual([220, 165]);
  expect(await page.evaluate(() => [...window.english])).toEqual([]);
});
