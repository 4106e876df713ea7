import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { PlumblineError } from '../../core/errors';

/** Who Postgres runs as when Plumbline runs as root, which Postgres refuses to. */
export interface Account {
  uid: number;
  gid: number;
}

export function accountFor(cluster: string): Account | undefined {
  if (process.getuid?.() !== 0) return undefined;
  const existing = fs.statSync(cluster, { throwIfNoEntry: false });
  if (existing && existing.uid !== 0) return { uid: existing.uid, gid: existing.gid };
  for (const user of ['postgres', 'nobody']) {
    const [uid, gid] = ['-u', '-g'].map((flag) => parseInt(spawnSync('id', [flag, user]).stdout?.toString()));
    if (uid > 0) return { uid, gid };
  }
  throw new PlumblineError('database', 'Postgres will not run as root, and there is no "postgres" or "nobody" user.');
}

const VERSION_DEADLINE_MS = 10_000;

/** The major version of the Postgres in `bin`, or null if the account cannot run it. */
export function majorVersionIn(bin: string, account: Account | undefined): number | null {
  const options = { ...account, cwd: '/', timeout: VERSION_DEADLINE_MS, windowsHide: true };
  const { status, stdout } = spawnSync(path.join(bin, 'postgres'), ['--version'], options);
  const major = status === 0 && /\(PostgreSQL\) (\d+)/.exec(stdout.toString());
  return major ? Number(major[1]) : null;
}
