import { expect } from '@playwright/test';
import { press, test } from './fixtures';
import { fillRecords } from './walk/history';
import { Walk } from './walk/walk';

const SEED = Number(process.env.SEED ?? 1);
const LONG_STEPS = Number(process.env.PLUMBLINE_WALK_STEPS ?? 0);
const WALKS = [
  { role: 'qa', home: '/line', steps: 16 },
  { role: 'operator', home: '/', steps: 5 },
  { role: 'engineer', home: '/line', steps: 8, setsZone: 'Asia/Kathmandu' },
  { role: 'administrator', home: '/audit', steps: 5 },
];
const STATION_ZONE = Intl.DateTimeFormat().resolvedOptions().timeZone;

test.use({ role: null, timezoneId: STATION_ZONE === 'Pacific/Honolulu' ? 'Asia/Tokyo' : 'Pacific/Honolulu' });

test('each role wanders through the pages, and meets no error and no figure that opens another list', async ({
  context,
  page,
  station,
}) => {
  if (LONG_STEPS) test.setTimeout(0);
  // A fixture's alarm needs a longer history than the short walk has time for.
  const runs = await fillRecords(station, LONG_STEPS ? 10 : 2);
  const bookmarks = runs.map(({ runId }) => station.url(`/runs/${runId}`));
  let timeZone = STATION_ZONE;
  for (const { role, home, steps, setsZone } of WALKS) {
    await context.request.post(station.url('/api/v1/sign-in/simulated'), { data: { role } });
    if (setsZone) {
      await station.open('/setup');
      await page.getByLabel('The plant’s time zone').fill(setsZone);
      await press(page, 'Save the time zone');
      await expect(page.getByText(`The plant’s zone is ${setsZone}.`)).toBeVisible();
      timeZone = setsZone;
    }
    const walk = new Walk(context, station.url(home), timeZone, SEED, role);
    await walk.wander(LONG_STEPS || steps, bookmarks);
    expect.soft(walk.faults.length, `SEED=${SEED}, as ${role}\n${walk.report}`).toBe(0);
  }
});
