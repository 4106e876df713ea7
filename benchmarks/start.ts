import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { largest, median } from '@/lib/calibration/maths/statistics';
import { ROOT } from '@/lib/installation';
import { inScratchFolder, table, target } from './report';

/** From the call of `npm start` until the sign-in page has been served. */
async function secondsToStart(data: string): Promise<number> {
  const startMs = performance.now();
  const env = { ...process.env, DATABASE_URL: '' };
  const npm = spawn('npm', ['start', '--', '--port', '0', '--data', data], { cwd: ROOT, env, detached: true });
  const closed = once(npm, 'close');
  let output = '';
  try {
    const url = await new Promise<string>((resolve, reject) => {
      npm.stdout.on('data', (piece: Buffer) => {
        const found = /ready at (\S+)\s/.exec((output += piece.toString()));
        if (found) resolve(found[1]);
      });
      closed.then(() => reject(new Error('The station did not start.')), reject);
    });
    if (!(await (await fetch(url)).text()).includes('Operator')) throw new Error('The sign-in page did not load.');
    return (performance.now() - startMs) / 1000;
  } finally {
    // As Ctrl-C does, to npm and the station together.
    if (npm.pid && npm.exitCode === null) process.kill(-npm.pid, 'SIGINT');
    await closed;
  }
}

export const secondStart = (): Promise<void> =>
  inScratchFolder(async (folder) => {
    await secondsToStart(folder);
    const times: number[] = [];
    while (times.length < 5) times.push(await secondsToStart(folder));
    table([['Median of five later starts, s', median(times)]]);
    target('The slowest of them, s', largest(times), null, 5);
  });
