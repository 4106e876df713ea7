import { fork, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import http from 'node:http';
import os from 'node:os';
import path from 'node:path';
import { pipeline } from 'node:stream';
import type { GateOptions } from '@/lib/access/gate';
import { ROOT } from '@/lib/installation';
import type { Services } from '@/lib/services';
import type { SimulatedRigFacts } from '@/lib/simulation/pilot';

// A sensor's FIFO lasts a third of a second, and a dashboard or a fit can hold a process for longer than that. So a station
// with a rig hands such requests to a second process, of low priority, that it starts when one comes.

export const REPORT_PATHS =
  /^\/(line|findings|compare|fixtures\/[^/?]+|runs|units|golden|audit|api\/v1\/(line|findings|compare|search|settings\/plant|dispositions\/(bulk|count)|exports|recordings|history|golden\/study|fixtures\/learned|(recipes|products)\/[^/?]+\/(jig|impact|limits|release|simulate)|runs\/[^/?]+))([/?]|$)/;

const IDLE_MS = 30 * 60_000;

/** All that the second process is told. */
export interface ReportSettings extends GateOptions, Pick<Services, 'rig' | 'dataFolder'> {
  databaseUrl: string;
  /** Null on a real rig, for which nothing is simulated. */
  simulatedRig: SimulatedRigFacts | null;
}

export class ReportProcess {
  private running: { child: ChildProcess; port: Promise<number> } | null = null;
  private requests = 0;
  private closed = false;
  private idle: NodeJS.Timeout | undefined;

  constructor(private readonly settings: ReportSettings) {}

  /** Rejects if there is no answer to pass on. */
  async forward(request: http.IncomingMessage, response: http.ServerResponse): Promise<void> {
    if (this.closed) throw new Error('The station is shutting down.');
    this.requests++;
    clearTimeout(this.idle);
    response.once('close', () => {
      if (--this.requests === 0) this.idle = setTimeout(() => void this.stop(), IDLE_MS).unref();
    });
    const { method, url, headers } = request;
    const port = await (this.running ??= this.start()).port;
    if (response.closed) return;
    const onward = http.request({
      host: '127.0.0.1',
      port,
      method,
      path: url,
      headers: { ...headers, connection: 'keep-alive' },
      agent: false,
    });
    response.once('close', () => onward.destroy());
    request.pipe(onward.on('error', () => undefined));
    const [answer] = (await once(onward, 'response')) as [http.IncomingMessage];
    response.writeHead(answer.statusCode ?? 500, answer.headers);
    // An export that breaks off must not look whole, so the connection is broken too.
    pipeline(answer, response, () => undefined);
  }

  /** For good: a late request must not start a process that would keep the station alive. */
  close(): Promise<void> {
    this.closed = true;
    return this.stop();
  }

  private async stop(): Promise<void> {
    const child = this.running?.child;
    this.running = null;
    if (!child?.connected) return;
    child.disconnect();
    await once(child, 'exit');
  }

  private start(): NonNullable<ReportProcess['running']> {
    const child = fork(path.join(ROOT, 'cli', 'plumbline.js'), ['serve-reports'], {
      // Two processes cannot share a debugger's port.
      execArgv: process.execArgv.filter((flag) => !flag.startsWith('--inspect')),
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    });
    const port = new Promise<number>((resolve, reject) => {
      const gone = (): void => {
        if (this.running?.child === child) this.running = null;
        reject(new Error('The process that serves reports has stopped.'));
      };
      child.once('message', resolve).on('error', gone).once('exit', gone);
    });
    if (child.pid) os.setPriority(child.pid, os.constants.priority.PRIORITY_BELOW_NORMAL);
    child.send(this.settings);
    return { child, port };
  }
}
