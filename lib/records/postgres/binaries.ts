import { spawn, type StdioOptions } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import type { Account } from './account';
import { choosePrograms } from './choose';

export type RunProgram = (
  program: 'initdb' | 'pg_ctl',
  args: (cluster: string) => string[],
) => Promise<{ status: number | null; output: string }>;

/** Gives a way to run Postgres's programs on `cluster`. The arguments get the path that the program can reach it by. */
export function programsFor(cluster: string, account: Account | undefined): RunProgram {
  const bin = choosePrograms(process.env, account);
  // The child is handed the folder already open, and this link leads there without crossing the parents.
  const handOver = Boolean(account) && process.platform === 'linux';
  const reachable = handOver ? '/proc/self/fd/3' : cluster;
  // The user's own PG* settings are meant for some other server.
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('PG'));
  const env = { ...Object.fromEntries(inherited), NODE_ENV: process.env.NODE_ENV, LC_ALL: 'C' };

  return (program, args) =>
    new Promise((resolve, reject) => {
      const options = { ...account, cwd: cluster, env, detached: true, windowsHide: true };
      const handles = handOver ? [fs.openSync(cluster, 'r')] : [];
      const stdio: StdioOptions = ['ignore', 'pipe', 'pipe', ...handles];
      const child = spawn(path.join(bin, program), args(reachable), { ...options, stdio });
      handles.forEach((handle) => fs.closeSync(handle));
      let output = '';
      for (const stream of [child.stdout, child.stderr]) stream?.on('data', (text: Buffer) => (output += text));
      // Not "close": on Windows the server inherits the pipes and keeps them open.
      child.on('error', reject).on('exit', (status) =>
        setImmediate(() => {
          for (const stream of child.stdio) stream?.destroy();
          resolve({ status, output });
        }),
      );
    });
}
