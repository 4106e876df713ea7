import { fork } from 'node:child_process';
import { once } from 'node:events';
import { SHORT_LIVED } from '../test/command';

function openHost() {
  const child = fork(new URL('./host.js', import.meta.url), {
    env: { ...process.env, DATABASE_URL: '', PLUMBLINE_DATA: '' },
    execArgv: SHORT_LIVED,
    silent: true,
  });
  return { child, exited: once(child, 'exit').then(([status]) => status) };
}

/** The process in which one worker's stations run, one after another. */
export class StationProcess {
  private host = null;
  /** Gives the exit status of the station that was started last. */
  private stopped = null;
  private output = '';

  async start(args) {
    if (!this.host?.child.connected) {
      this.host = openHost();
      const { stdout, stderr } = this.host.child;
      for (const stream of [stdout, stderr]) stream.on('data', (text) => (this.output += text));
    }
    const { child, exited } = this.host;
    this.output = '';
    this.stopped = Promise.race([once(child, 'message').then(([status]) => status), exited]);
    child.send(['--port', '0', ...args]);
    let ready;
    while (!(ready = /ready at (https?:\S+)\s/.exec(this.output))) {
      if (!Array.isArray(await Promise.race([once(child.stdout, 'data'), this.stopped]))) {
        await this.end();
        throw new Error(`The station did not start. ${this.output}`);
      }
    }
    return { url: ready[1], key: /link: \S+#(\S+)/.exec(this.output)?.[1] };
  }

  /** Stops the station as Ctrl-C does, and keeps the process for the next. Throws if it had crashed or does not stop well. */
  async stop() {
    const { stopped } = this;
    if (!stopped) return;
    this.stopped = null;
    this.host.child.kill('SIGINT');
    const status = await stopped;
    if (status !== 0) throw new Error(`The station ended with ${status}. ${this.output}`);
  }

  /** Ends the process too, and gives its exit status. */
  end(signal = 'SIGINT') {
    const { host, stopped } = this;
    this.host = this.stopped = null;
    if (stopped) host.child.kill(signal);
    if (host?.child.connected) host.child.disconnect();
    return host?.exited;
  }
}
