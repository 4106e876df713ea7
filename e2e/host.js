// Runs `plumbline start` again and again in one process, because loading the code costs more than most tests do. Nothing
// of a station outlives its command. The process ends by itself once it is let go and its last station has stopped.
import { pathToFileURL } from 'node:url';
import { COMMAND_BUNDLE } from '../cli/setup/prepare.js';

const loaded = import(pathToFileURL(COMMAND_BUNDLE).href);

process.on('message', async (args) => {
  await (await loaded).main([process.execPath, COMMAND_BUNDLE, 'start', ...args]);
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.removeAllListeners(signal);
  if (process.connected) process.send(process.exitCode ?? 0);
});
