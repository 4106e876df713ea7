import fs from 'node:fs';
import { expect } from '@playwright/test';
import { expectAccessible, heading, press, test } from './fixtures';

test('a guided survey shows the uncovered sphere, and the next run names it', async ({ page, station }) => {
  await station.open('/fixtures');
  await expect(heading(page, 'No fixture has been surveyed')).toBeVisible();
  await press(page, 'Start the survey');
  await expect(page.getByRole('img', { name: /Coverage of the sphere: 1 poses/ })).toBeVisible();
  // Played, the survey would be over before the page had shown its rounds.
  const activity = async () => (await station.call('GET', '/sockets')).body[0].activity;
  for (let now = await activity(); !now.round?.includes('seating 2'); now = await activity()) {
    if (now.prompt.kind === 'pose') await station.call('POST', '/sockets/1/hands', { action: 'next' });
    await expect.poll(async () => (await activity()).step, { intervals: [20] }).toBeGreaterThan(now.step);
  }
  await expect(page.getByText('seating 2 of 5')).toBeVisible();
  await press(page, 'Play all');
  await expect(page.getByRole('status')).toContainText('Survey 1 of simulator-jig is saved');
  await press(page, 'Good unit');
  await expect(heading(page, 'Pose 3')).toBeVisible();
  expect((await station.call('GET', '/runs')).body.runs[0].fixtureVersion).toBe(1);

  await station.open('/fixtures');
  await expect(page.getByRole('row', { name: /^Check pose 2/ })).toBeVisible();
  await expectAccessible(page);
  const [{ survey }] = (await station.call('GET', '/fixtures')).body;
  const buffer = Buffer.from(JSON.stringify({ ...survey, seatingDeg: 0.04 }));
  await page
    .getByLabel('Or load a fixture file')
    .setInputFiles({ name: 'jig.json', mimeType: 'application/json', buffer });
  await expect(page.getByText('simulator-jig, survey 2 in use')).toBeVisible();
});

test('an uploaded recording has its columns confirmed and its models compared', async ({ page, station }) => {
  await station.open('/recordings');
  await expectAccessible(page);
  const upload = (content) =>
    page
      .getByLabel('Drop a recording here')
      .setInputFiles({ name: 'log.txt', mimeType: 'text/plain', buffer: Buffer.from(content) });
  const clean = fs.readFileSync('examples/octahedron.csv', 'utf8');
  await upload(clean.replace('648.067', 'oops'));
  await press(page, 'Fit');
  await expect(page.getByRole('main').getByRole('alert')).toHaveText(
    'Line 3: "x" holds "oops", which is not a number.',
  );

  // Long enough that finding the columns leaves most of the upload unread.
  const poses = clean
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(',').slice(2).map(Number));
  await upload(
    poses
      .flatMap((pose) =>
        Array.from({ length: 5000 }, (_, i) =>
          [i, ...pose.map((count, axis) => count + 3 * Math.sin(i * (axis + 1.7)))].join(' '),
        ),
      )
      .join('\n'),
  );
  await expect(page.getByLabel('Reading x')).toHaveValue('2');
  await page.getByLabel(/^Poses/).selectOption('octahedron');
  await press(page, 'Fit');
  await expect(heading(page, 'linear12, from 6 poses')).toBeVisible();
  await expect(page.getByRole('row', { name: /^Wxx 1.01996/ })).toBeVisible();
  await expect(page.getByRole('row', { name: /^ellipsoid10 .*9 distinct directions/ })).toBeVisible();
  await expectAccessible(page);

  const fitted = async (label, files, title) => {
    await page.getByLabel(label).setInputFiles(files);
    await press(page, 'Fit');
    await expect(heading(page, title)).toBeVisible();
    await expectAccessible(page);
  };
  await fitted(/^Or a folder/, 'test/field-files/six-files', 'ellipsoid7, from 6 poses');
  await expect(page.getByText('Withheld').first()).toBeVisible();
  await fitted('Drop a recording here', 'test/field-files/indexed-header.csv', 'Gyroscope');
  await fitted('Drop a recording here', 'test/field-files/compass-stretched.csv', 'ellipsoid10, from 900 rows');
  await expect(page.getByText('Hard iron')).toBeVisible();
});
