import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { runInPool } from './command-pool';

export const ROOT = path.resolve(path.dirname(fileURLToPath(import.meta.url)), '..');
export const COMMAND = path.join(ROOT, 'cli', 'plumbline.js');

/** In so short a life, neither optimising Prisma's WebAssembly nor being thrifty with memory pays. */
export const SHORT_LIVED = ['--liftoff-only', '--min-semi-space-size=32', '--heap-growing-percent=300'];

const environment = (env) => ({ ...process.env, DATABASE_URL: '', PLUMBLINE_DATA: '', ...env });

export const scratchFolder = () => fs.mkdtempSync(path.join(os.tmpdir(), 'plumbline-test-'));

/** Runs a command to its end. One that needs no setting but its records shares a process with others. */
export function plumbline(args, env = {}) {
  const { DATABASE_URL = '', PLUMBLINE_DATA = '', ...others } = env;
  return Object.keys(others).length === 0
    ? runInPool(args, { DATABASE_URL, PLUMBLINE_DATA }, SHORT_LIVED)
    : inOwnProcess(args, env);
}

export function inOwnProcess(args, env = {}) {
  return new Promise((resolve) => {
    execFile(
      process.execPath,
      [...SHORT_LIVED, COMMAND, ...args],
      { env: environment(env), maxBuffer: 2 ** 28 },
      (error, stdout, stderr) => resolve({ status: error?.code ?? 0, stdout, stderr }),
    );
  });
}

/** Starts a real station on a free port. */
export async function startStation(args, env = {}, command = COMMAND) {
  const child = spawn(process.execPath, [...SHORT_LIVED, command, 'start', '--port', '0', ...args], {
    env: environment(env),
  });
  const exited = once(child, 'exit');
  let output = '';
  const url = await new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (text) => {
        const found = /ready at (https?:\S+)\s/.exec((output += text));
        if (found) resolve(found[1]);
      });
    }
    exited.then(() => reject(new Error(output)));
  });
  const stop = async (signal = 'SIGINT') => {
    child.kill(signal);
    return (await exited)[0];
  };
  const link = /link: \S+#(\S+)/.exec(output)?.[1];
  return { url, key: link, pid: child.pid, stop, output: () => output };
}

/** Calls a station's API, and keeps its cookie as a browser does. */
export function client(url, headers = {}) {
  const send = async (method, route, body) => {
    const response = await fetch(`${url}/api/v1${route}`, { method, headers, body: JSON.stringify(body) });
    const [cookie] = response.headers.getSetCookie();
    if (cookie) headers.cookie = cookie.split(';')[0];
    return response;
  };
  const call = async (method, route, body) => {
    const response = await send(method, route, body);
    return { status: response.status, body: await response.json() };
  };
  return Object.assign(call, { send, headers });
}

export async function signedIn(url, how) {
  const call = client(url);
  const path = how.key ? '/sign-in/first' : how.role ? '/sign-in/simulated' : '/sign-in';
  const { status, body } = await call('POST', path, how);
  if (status !== 200) throw new Error(body.error.message);
  return call;
}

export const FIRST_ADMINISTRATOR = { name: 'Administrator 1', username: 'admin', password: 'a long password' };
