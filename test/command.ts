import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { startInPool } from './command-pool';

export const ROOT = path.resolve(path.dirname(fileURLToPath(import.meta.url)), '..');
export const COMMAND = path.join(ROOT, 'cli', 'plumbline.js');

/** In so short a life, neither optimising Prisma's WebAssembly nor being thrifty with memory pays. */
export const SHORT_LIVED = ['--liftoff-only', '--min-semi-space-size=32', '--heap-growing-percent=300'];

const environment = (env) => ({ ...process.env, DATABASE_URL: '', PLUMBLINE_DATA: '', ...env });

export const scratchFolder = () => fs.mkdtempSync(path.join(os.tmpdir(), 'plumbline-test-'));

/** A command that needs no setting but its records shares a process with others. */
function inPool(args, { DATABASE_URL = '', PLUMBLINE_DATA = '', ...others }) {
  return Object.keys(others).length === 0 ? startInPool(args, { DATABASE_URL, PLUMBLINE_DATA }, SHORT_LIVED) : null;
}

export const plumbline = (args, env = {}) => inPool(args, env)?.ended ?? inOwnProcess(args, env);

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

function spawned(command, args, env) {
  const child = spawn(process.execPath, [...SHORT_LIVED, command, ...args], { env: environment(env) });
  return { child, ended: once(child, 'exit').then(([status]) => ({ status })) };
}

/** Starts a real station on a free port. With a `command`, it has a process of its own. */
export async function startStation(args, env = {}, command = undefined) {
  const all = ['start', '--port', '0', ...args];
  const { child, ended } = (!command && inPool(all, env)) || spawned(command ?? COMMAND, all, env);
  let output = '';
  let running = true;
  const url = await new Promise((resolve, reject) => {
    const take = (text) => {
      const found = /ready at (https?:\S+)\s/.exec((output += text));
      if (found) resolve(found[1]);
    };
    for (const stream of [child.stdout, child.stderr]) stream.on('data', take);
    ended.then(() => {
      running = false;
      for (const stream of [child.stdout, child.stderr]) stream.off('data', take);
      reject(new Error(output));
    });
  });
  const stop = async (signal = 'SIGINT') => {
    if (running) child.kill(signal);
    return (await ended).status;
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
