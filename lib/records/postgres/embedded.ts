import { randomBytes, randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import getPort from 'get-port';
import pg from 'pg';
import lockfile from 'proper-lockfile';
import { messageOf, PlumblineError } from '../../core/errors';
import { log } from '../../log';
import { accountFor, type Account } from './account';
import { programsFor, type RunProgram } from './binaries';

const USER = 'plumbline';
const LOG = 'server.log';
const READY_DEADLINE_MS = 120_000;

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

const readIfThere = (file: string): string => (fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '');

/**
 * The Postgres in a data folder. Commands share one server: each leaves a note while it needs it, and the last to go
 * stops it. A server left running by a killed command is simply used again.
 */
export class EmbeddedPostgres {
  private readonly cluster: string;
  private readonly users: string;
  private readonly note: string;
  private readonly account: Account | undefined;
  private port = 0;

  private constructor(private readonly folder: string) {
    this.cluster = path.join(folder, 'postgres');
    this.users = path.join(folder, 'postgres-users');
    this.note = path.join(this.users, `${process.pid}-${randomUUID()}`);
    this.account = accountFor(this.cluster);
  }

  static async open(folder: string): Promise<EmbeddedPostgres> {
    const server = new EmbeddedPostgres(path.resolve(folder));
    fs.mkdirSync(server.users, { recursive: true });
    await server.inTurn(async () => {
      if (!fs.existsSync(server.cluster)) await server.create();
      await server.ensureRunning();
      fs.writeFileSync(server.note, '');
    });
    return server;
  }

  get url(): string {
    return `postgresql://${USER}:${this.password()}@127.0.0.1:${this.port}/postgres`;
  }

  /** Starts the server again, on the same port, whenever it dies. Returns a way to stop watching. */
  watch(everyMs: number): () => Promise<void> {
    let check: Promise<void> | null = null;
    const revive = async (): Promise<void> => {
      if (!(await this.answers(this.port))) await this.inTurn(() => this.ensureRunning());
    };
    const timer = setInterval(() => {
      check ??= revive()
        .catch((error: unknown) => log.error({ problem: messageOf(error) }, 'database not restarted'))
        .finally(() => (check = null));
    }, everyMs).unref();
    return async () => {
      clearInterval(timer);
      await check;
    };
  }

  close(): Promise<void> {
    return this.inTurn(async () => {
      for (const note of fs.readdirSync(this.users).map((name) => path.join(this.users, name))) {
        if (note === this.note || !isAlive(parseInt(path.basename(note)))) fs.rmSync(note);
      }
      if (fs.readdirSync(this.users).length > 0 || !(await this.answers(this.port))) return;
      await this.programs(this.cluster)('pg_ctl', (at) => ['stop', '-D', at, '-m', 'fast', '-w']);
    });
  }

  private password(): string {
    const file = path.join(this.folder, 'postgres-password');
    if (!fs.existsSync(file)) {
      if (fs.existsSync(this.cluster))
        throw new PlumblineError('database', `The database's password, ${file}, is gone.`);
      fs.writeFileSync(file, randomBytes(24).toString('hex'), { mode: 0o600, flush: true });
    }
    return fs.readFileSync(file, 'utf8').trim();
  }

  /** Builds the cluster beside its place and then moves it in, so that an interrupted first start leaves nothing half made. */
  private async create(): Promise<void> {
    const draft = `${this.cluster}-draft`;
    fs.rmSync(draft, { recursive: true, force: true });
    fs.mkdirSync(draft, { mode: 0o700 });
    fs.writeFileSync(path.join(draft, 'password'), this.password(), { mode: 0o600 });
    for (const name of ['.', 'password']) {
      if (this.account) fs.chownSync(path.join(draft, name), this.account.uid, this.account.gid);
    }
    const { status, output } = await this.programs(draft)('initdb', (at) => [
      ...['-D', path.join(at, 'cluster'), '-U', USER, '--pwfile', path.join(at, 'password')],
      ...['--auth=scram-sha-256', '--encoding=UTF8', '--locale=C', '--data-checksums'],
    ]);
    if (status !== 0) throw new PlumblineError('database', `The embedded database could not be created:\n${output}`);
    fs.appendFileSync(
      path.join(draft, 'cluster', 'postgresql.conf'),
      "listen_addresses = '127.0.0.1'\nunix_socket_directories = ''\n",
    );
    fs.renameSync(path.join(draft, 'cluster'), this.cluster);
    fs.rmSync(draft, { recursive: true });
  }

  private async ensureRunning(): Promise<void> {
    const pidFile = path.join(this.cluster, 'postmaster.pid');
    const lastPort = Number(readIfThere(pidFile).split('\n')[3]) || 0;
    const deadline = Date.now() + READY_DEADLINE_MS;
    for (let failures = 0; ;) {
      const state = lastPort ? await this.probe(lastPort) : 'absent';
      if (state === 'ready') return void (this.port = lastPort);
      if (state === 'absent') {
        if (!this.holdsCluster(parseInt(readIfThere(pidFile)))) fs.rmSync(pidFile, { force: true });
        const port = await getPort({ host: '127.0.0.1', port: [this.port, lastPort].filter(Boolean) });
        const { status, output } = await this.programs(this.cluster)('pg_ctl', (at) => [
          ...['start', '-D', at, '-w', '-t', '120', '-l', path.join(at, LOG), '-o', `-p ${this.port || port}`],
        ]);
        if (status === 0) return void (this.port ||= port);
        // The workers of a killed server take a moment to notice and let go.
        if (++failures === 5) throw this.startFailure(output);
      }
      if (Date.now() > deadline) throw this.startFailure('It is still starting or stopping.');
      await new Promise((resolve) => setTimeout(resolve, 400));
    }
  }

  /** After a crash or a reboot, the pid on file may be a zombie's or some other program's. Only Linux can tell. */
  private holdsCluster(pid: number): boolean {
    if (process.platform !== 'linux') return true;
    try {
      return fs.realpathSync(`/proc/${pid}/cwd`) === fs.realpathSync(this.cluster);
    } catch (error) {
      return (error as NodeJS.ErrnoException).code !== 'ENOENT';
    }
  }

  private startFailure(output: string): PlumblineError {
    const lastLines = readIfThere(path.join(this.cluster, LOG)).trim().split('\n').slice(-8).join('\n');
    return new PlumblineError('database', `The embedded database did not start. ${output.trim()}\n${lastLines}`);
  }

  private async answers(port: number): Promise<boolean> {
    return (await this.probe(port)) !== 'absent';
  }

  /** Only this cluster knows the password, so logging in proves that the server on the port is ours. */
  private async probe(port: number): Promise<'ready' | 'busy' | 'absent'> {
    const login = { host: '127.0.0.1', port, user: USER, password: this.password(), database: 'postgres', ssl: false };
    const client = new pg.Client({ ...login, connectionTimeoutMillis: 5000 }).on('error', () => undefined);
    try {
      await client.connect();
      return 'ready';
    } catch (error) {
      return error instanceof pg.DatabaseError && /^5[37]/.test(error.code ?? '') ? 'busy' : 'absent';
    } finally {
      await client.end();
    }
  }

  private programs(folder: string): RunProgram {
    return programsFor(folder, this.account);
  }

  private async inTurn(job: () => Promise<void>): Promise<void> {
    const release = await lockfile.lock(this.users, {
      retries: { retries: 600, minTimeout: 250, maxTimeout: 250 },
      onCompromised: () => undefined,
    });
    try {
      await job();
    } finally {
      await release().catch(() => undefined);
    }
  }
}
