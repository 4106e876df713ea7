import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { COMMAND } from './server';

const REPORT_MEMORY =
  'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';

/** Runs the real command, start-up included, and gives its time and its peak resident memory. */
export function measureCommand(
  args: string[],
  env: Record<string, string> = {},
  command: string = COMMAND,
): { seconds: number; peakMb: number } {
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, ['--import', REPORT_MEMORY, command, ...args], {
    encoding: 'utf8',
    stdio: ['ignore', 'ignore', 'pipe'],
    env: { ...process.env, ...env },
  });
  if (status !== 0) throw new Error(stderr);
  return {
    seconds: (performance.now() - start) / 1000,
    peakMb: (Number(/peak (\d+)\s*$/.exec(stderr)?.[1]) * 1024) / 1e6,
  };
}

/** The command of another checkout, for the benchmarks that compare with it. */
export const EARLIER =
  process.env.PLUMBLINE_EARLIER && path.resolve(process.env.PLUMBLINE_EARLIER, 'cli', 'plumbline.js');
