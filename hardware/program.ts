import { spawn, type ChildProcess } from 'node:child_process';

/** Only the end of a program's output is kept. */
const MOST_KEPT = 2 ** 16;
/** A program may leave a helper behind that keeps its output open, as a debug server does. */
const LAST_WORDS_MS = 200;

export interface Ended {
  /** The exit status; or why there is none. */
  status: number | 'timeout' | 'killed' | 'not-started';
  stdout: string;
  /** Both streams, in the order that they came. */
  output: string;
}

export type RunProgram = (command: string[], timeoutMs: number) => Promise<Ended>;

function killWithChildren({ pid }: ChildProcess): void {
  if (pid === undefined) return;
  if (process.platform === 'win32')
    return void spawn('taskkill', ['/pid', `${pid}`, '/t', '/f'], { windowsHide: true }).on('error', () => undefined);
  try {
    process.kill(-pid, 'SIGKILL');
  } catch {
    // It has just ended by itself.
  }
}

/** Runs programs in a folder, with no shell. One that passes its deadline is ended, with all that it has started. */
export const programsIn =
  (folder: string): RunProgram =>
  ([program, ...args], timeoutMs) =>
    new Promise((resolve) => {
      // A group of its own lets all of it be ended, and keeps Ctrl-C at the station from cutting a write short.
      const detached = process.platform !== 'win32';
      const child = spawn(program, args, {
        cwd: folder,
        detached,
        windowsHide: true,
        stdio: ['ignore', 'pipe', 'pipe'],
      });
      const said = { stdout: '', output: '' };
      const hear = (name: keyof typeof said) => (text: string) => (said[name] = (said[name] + text).slice(-MOST_KEPT));
      child.stdout.setEncoding('utf8').on('data', hear('stdout')).on('data', hear('output'));
      child.stderr.setEncoding('utf8').on('data', hear('output'));
      let late = false;
      let timer = setTimeout(() => {
        late = true;
        killWithChildren(child);
      }, timeoutMs);
      const end = (status: Ended['status']): void => {
        clearTimeout(timer);
        for (const stream of [child.stdout, child.stderr]) stream.destroy();
        resolve({ status, ...said });
      };
      child.once('error', ({ message }) => {
        hear('output')(message);
        end('not-started');
      });
      child.once('exit', (code) => {
        const finish = (): void => end(late ? 'timeout' : (code ?? 'killed'));
        clearTimeout(timer);
        // After a long pause of the process, timers run before waiting output is read.
        timer = setTimeout(() => setImmediate(finish), LAST_WORDS_MS);
        child.once('close', finish);
      });
    });
