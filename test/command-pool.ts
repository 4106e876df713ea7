import { fork } from 'node:child_process';
import { randomUUID } from 'node:crypto';

const idle = new Set();

/** A host that waits for its next command must not keep the tests' process alive. */
const hold = (host, how) => [host, host.channel, host.stdout, host.stderr].forEach((handle) => handle?.[how]());

function takeHost(execArgv) {
  // The one that worked last is the warmest.
  const warm = [...idle].at(-1);
  idle.delete(warm);
  if (warm) return warm;
  const host = fork(new URL('./command-host.js', import.meta.url), { execArgv, silent: true });
  for (const stream of [host.stdout, host.stderr]) stream.setEncoding('utf8');
  return host.once('exit', () => idle.delete(host));
}

/** Gives what comes before the host's mark, and the status in it. A host that has died gives no status. */
function readUntil(stream, end) {
  return new Promise((resolve) => {
    let all = '';
    const finish = () => {
      stream.off('data', take).off('end', finish);
      resolve(all.split(end));
    };
    const take = (text) => (all += text).endsWith(end) && all.split(end).length === 3 && finish();
    stream.on('data', take).once('end', finish);
  });
}

/** Starts a command in a process that has run others. Commands that run at once have a process each. */
export function startInPool(args, env, execArgv) {
  const child = takeHost(execArgv);
  return { child, ended: runIn(child, args, env) };
}

async function runIn(host, args, env) {
  const end = randomUUID();
  hold(host, 'ref');
  const exited = new Promise((resolve) => host.setMaxListeners(0).once('exit', resolve));
  host.send({ args, env, end });
  const [[stdout, status], [stderr]] = await Promise.all([host.stdout, host.stderr].map((one) => readUntil(one, end)));
  if (status === undefined) return { status: await exited, stdout, stderr };
  hold(host, 'unref');
  idle.add(host);
  return { status: Number(status), stdout, stderr };
}
