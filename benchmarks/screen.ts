import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from '@playwright/test';
import { installedBrowser } from '@/cli/setup/browser.js';
import { FLAT } from '@/lib/calibration/fixtures/pose-sets';
import { median, quantile } from '@/lib/calibration/maths/statistics';
import { CUBE_RECIPE } from '@/lib/recipes/mma8451';
import { planPoses } from '@/lib/station/capture/pose-plan';
import { scale } from '@/lib/calibration/maths/vector';
import { table, target } from './report';
import { withWiredStation } from './wired-station';

const CHANGES = 100;

/** In the page: notes when each change of the hint has been painted. */
const WATCH_HINT = `
  window.shown = [];
  new MutationObserver(() => {
    const inPose = Boolean(document.querySelector('.hint.good'));
    if (inPose === window.inPose) return;
    window.inPose = inPose;
    requestAnimationFrame(() => setTimeout(() => window.shown.push([inPose, Date.now()])));
  }).observe(document.body, { subtree: true, attributes: true, childList: true });`;

/** The unit jumps into the wanted pose and out again, too soon for a capture. A real browser says when it shows that. */
export const screen = (): Promise<void> =>
  withWiredStation(async (station, bench) => {
    const browser = await chromium.launch({ executablePath: installedBrowser() });
    try {
      const page = await browser.newPage({ extraHTTPHeaders: { cookie: station.cookie } });
      await page.goto(station.url);
      const wanted = planPoses(CUBE_RECIPE)[0].nominal ?? FLAT;
      const rows: [string, number, number][] = [];
      bench.insert(bench.build(CUBE_RECIPE, 1));
      bench.surroundings.turnTo(scale(wanted, -1), 0);
      await station.call('/api/v1/sockets/1/scan', { serial: 'SHOWN-1' });
      await page.locator('.posing').waitFor();
      await page.evaluate(WATCH_HINT);
      for (const latencyMs of [1, 16]) {
        bench.cable.latencyMs = latencyMs;
        const changes: [inPose: boolean, atMs: number][] = [];
        for (let i = 0; i <= CHANGES; i++) {
          await sleep(300 + 80 * bench.random.uniform());
          if (i === CHANGES) break;
          bench.surroundings.turnTo(scale(wanted, i % 2 ? -1 : 1), 0);
          changes.push([i % 2 === 0, Date.now()]);
        }
        const shown = await page.evaluate<typeof changes>('window.shown');
        const delays = changes.map(
          ([inPose, atMs]) => (shown.find((one) => one[0] === inPose && one[1] >= atMs)?.[1] ?? Infinity) - atMs,
        );
        rows.push([`${latencyMs} ms`, median(delays), quantile(delays, 0.95)]);
      }
      table([['Latency timer', 'median ms', '95th percentile'], ...rows]);
      for (const [name, , late] of rows) target(`A change of pose is shown, at ${name}, ms`, late, null, 150);
    } finally {
      await browser.close();
    }
  });
