// Runs one command after another in one process, because loading the code costs more than most commands do.
// A command is over when Node has nothing left to wait for, so one that would not have exited hangs its test here too.
import { pathToFileURL } from 'node:url';
import { COMMAND_BUNDLE, prepare } from '../cli/setup/prepare.js';

prepare();
const loaded = import(pathToFileURL(COMMAND_BUNDLE).href);
const PROCESS_EVENTS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'uncaughtException', 'unhandledRejection'];

process.on('message', async ({ args, env, end }) => {
  Object.assign(process.env, env);
  const { main } = await loaded;
  process.channel.unref();
  process.once('beforeExit', () => {
    for (const event of PROCESS_EVENTS) process.removeAllListeners(event);
    for (const stream of [process.stdout, process.stderr])
      stream.setMaxListeners(0).write(`${end}${process.exitCode ?? 0}${end}`);
    process.exitCode = undefined;
    process.channel?.ref();
  });
  await main([process.execPath, COMMAND_BUNDLE, ...args]);
});
