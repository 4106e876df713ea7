import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { onPath } from '../cli/setup/browser.js';
import { ROOT, scratchFolder } from './command';

export const hasSocat = Boolean(onPath('socat'));

/** `plumbline simulate --stdio` behind a real serial device. */
export async function pseudoTerminal(adapter = 'i2cdriver', more = '') {
  const folder = scratchFolder();
  const port = path.join(folder, 'tty');
  const socat = spawn(
    'socat',
    [`PTY,link=${port},raw,echo=0`, `EXEC:node cli/plumbline.js simulate --stdio --adapter ${adapter} ${more}`.trim()],
    {
      cwd: ROOT,
    },
  );
  const exited = once(socat, 'exit');
  await new Promise((resolve, reject) => {
    socat.stderr.on('data', (text) => /Simulating/.test(text) && resolve());
    exited.then(() => reject(new Error('socat stopped')));
  });
  const close = async () => {
    socat.kill();
    await exited;
    fs.rmSync(folder, { recursive: true, force: true });
  };
  return { port, close };
}
