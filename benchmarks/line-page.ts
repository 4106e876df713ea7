import { connectDatabase } from '@/lib/records/postgres/connect';
import { migrate, MIGRATIONS } from '@/lib/records/postgres/migrate';
import { openServer } from '@/lib/records/postgres/open';
import { busyStation } from './busy-station';
import { EARLIER, measureCommand } from './command';
import { grow, startOf, summarised, TEMPLATES, WINDOW } from './database';
import { inScratchFolder, table, target, timeMs } from './report';
import { startServer, type RunningStation } from './server';

const SIZE = 1_000_000;
const RELOADS = 5;
const WINDOW_PAGE = `/line?source=real&from=${startOf(SIZE - WINDOW)}&to=${startOf(SIZE)}`;
const WHOLE_PAGE = `/line?source=real&from=${startOf(0)}&to=${startOf(SIZE)}`;

async function pageMs(station: RunningStation, page: string, expected: string): Promise<number> {
  return timeMs(RELOADS, async () => {
    if (!(await (await station.call(page)).text()).includes(expected))
      throw new Error(`${page} does not show ${expected}.`);
  });
}

/** One database of a million runs: made and served by an earlier release, and then upgraded and served by this one. */
export const linePage = (): Promise<void> =>
  inScratchFolder(async (folder) => {
    if (!EARLIER) return console.log('       Skipped: set PLUMBLINE_EARLIER to a checkout of release 1.');
    measureCommand(['demo', '--units', `${TEMPLATES}`, '--seed', '1', '--data', folder], { DATABASE_URL: '' }, EARLIER);
    const earlier = await startServer(folder, [], EARLIER);
    const server = await openServer(folder, undefined);
    const database = connectDatabase(server.url);
    try {
      await grow(database, 0, SIZE);
      const thenMs = await pageMs(earlier, WINDOW_PAGE, '10,000');
      await earlier.stop();
      const startMs = performance.now();
      await migrate(server.url, MIGRATIONS);
      await summarised(database);
      const upgradeS = (performance.now() - startMs) / 1000;
      const station = await startServer(folder);
      const nowMs = await pageMs(station, WINDOW_PAGE, '10,000');
      const wholeMs = await pageMs(station, WHOLE_PAGE, '1,000,000');
      const findingsMs = await pageMs(station, WHOLE_PAGE.replace('/line', '/api/v1/findings'), 'findings');
      await station.stop();
      table([
        ['10,000 then, ms', '10,000 now, ms', 'A million, ms', 'Its findings, ms', 'Upgrade, s'],
        [thenMs, nowMs, wholeMs, findingsMs, upgradeS],
      ]);
      target('The page for 10,000 runs, times as fast as it was', thenMs / nowMs, 4, null);
      target('The page for a million, as a multiple of that', wholeMs / nowMs, null, 3);
      await busyStation(folder, WHOLE_PAGE, 60_000);
    } finally {
      await database.close();
      await server.close();
    }
  });
