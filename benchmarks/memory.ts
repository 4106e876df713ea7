import { largest, median } from '@/lib/calibration/maths/statistics';
import { inScratchFolder, table, target } from './report';
import { startServer } from './server';

const EARLY = 200;
const UNITS = 2000;
/** Memory rises and falls with garbage collection, so a figure is the median over this many units. */
const WINDOW = 25;

/** The real server, with a screen's stream open. Only the simulated rig's waits are left out. */
export const memory = (): Promise<void> =>
  inScratchFolder(async (folder) => {
    const station = await startServer(folder, ['--hurry']);
    try {
      let last = '';
      let finish = (): void => undefined;
      await station.watch(({ activity, result }) => {
        if (activity || result?.kind !== 'run' || result.runId === last) return;
        last = result.runId;
        finish();
      });
      const residentMb: number[] = [];
      while (residentMb.length < UNITS) {
        const finished = new Promise<void>((resolve) => (finish = resolve));
        await station.call('/api/v1/sockets/1/hands', { action: 'play' });
        await finished;
        if (residentMb.length % 100 === 0) await (await station.call('/')).text();
        residentMb.push((await station.metric('process_resident_memory_bytes')) / 1e6);
      }
      const after = (units: number): number => median(residentMb.slice(units - WINDOW, units));
      const marks = [EARLY, 500, 1000, 1500, UNITS];
      table([
        ['Units', ...marks.map(String), 'locked'],
        ['Resident MB', ...marks.map(after), String(await station.metric('plumbline_locks_total'))],
      ]);
      target(`Memory after unit ${UNITS}, over that after unit ${EARLY}`, after(UNITS) / after(EARLY), 0.9, 1.1);
      target('Most memory after any unit, MB', largest(residentMb), null, 400);
    } finally {
      await station.stop();
    }
  });
