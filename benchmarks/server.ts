import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import type { ReadableStream } from 'node:stream/web';
import { ROOT } from '@/lib/installation';
import type { SocketView } from '@/lib/station/socket/view';

export interface RunningStation {
  url: string;
  pid: number;
  /** A real administrator's. */
  cookie: string;
  /** Throws unless the answer is 200. */
  call(path: string, body?: object, method?: string): Promise<Response>;
  /** The sum of a metric over its labels. */
  metric(name: string): Promise<number>;
  /** Follows the first socket as its screen does, until the station stops. */
  watch(see: (view: SocketView) => void): Promise<void>;
  stop(): Promise<void>;
}

export const COMMAND = path.join(ROOT, 'cli', 'plumbline.js');

/** The real `start` command on a free loopback port, signed in to through its set-up link. */
export async function startServer(
  data: string,
  args: string[] = [],
  program: string = COMMAND,
): Promise<RunningStation> {
  const command = [program, 'start', '--port', '0', '--data', data, '--new-admin', ...args];
  const env = { ...process.env, DATABASE_URL: '', PLUMBLINE_LOG: 'error' };
  const child = spawn(process.execPath, command, { env, stdio: ['ignore', 'pipe', 'inherit'] });
  const exited = once(child, 'exit');
  let output = '';
  await new Promise((resolve, reject) => {
    child.stdout.on('data', (piece: Buffer) => (output += piece.toString()).includes('ready at') && resolve(null));
    exited.then(() => reject(new Error('The station did not start.')), reject);
  });
  const [, url, key] = /(http:\S+)\/sign-in\/first#(\S+)/.exec(output) ?? [];
  let cookie = '';
  const call: RunningStation['call'] = async (place, body, method = body ? 'POST' : 'GET') => {
    const response = await fetch(url + place, {
      method,
      headers: { cookie },
      body: JSON.stringify(body),
    });
    if (!response.ok) throw new Error(`${place}: ${await response.text()}`);
    return response;
  };
  const user = { key, name: `Benchmark ${child.pid}`, username: `benchmark-${child.pid}`, password: key };
  [cookie] = (await call('/api/v1/sign-in/first', user)).headers.getSetCookie()[0].split(';');
  return {
    url,
    cookie,
    call,
    pid: child.pid ?? 0,
    async metric(name) {
      const lines = (await (await call('/api/v1/metrics')).text()).split('\n').filter((line) => line.startsWith(name));
      if (lines.length === 0) throw new Error(`There is no metric ${name}.`);
      return lines.reduce((total, line) => total + Number(line.split(' ').at(-1)), 0);
    },
    async watch(see) {
      const { body } = await call('/api/v1/events');
      const lines = createInterface(Readable.fromWeb(body as ReadableStream)).on('error', () => undefined);
      lines.on('line', (line) => line.startsWith('data: ') && see((JSON.parse(line.slice(6)) as SocketView[])[0]));
    },
    stop: async () => void (child.kill('SIGINT'), await exited),
  };
}
