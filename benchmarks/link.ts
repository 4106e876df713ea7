import net from 'node:net';

/**
 * The ways in which a link is lost. After each, it stays down until it is mended.
 * - `reset`: both ends are told at once, and the request never arrives.
 * - `lost answer`: the request arrives and is carried out, and then both ends are told.
 * - `silent`: nothing more passes, and neither end is ever told. The server's side stays open, even after the mending.
 * - `silent after`: the same, but the request arrives first.
 * - `late`: nothing passes until the mending, and then all that was sent arrives.
 */
export const LINK_FAULTS = ['reset', 'lost answer', 'silent', 'silent after', 'late'] as const;
export type LinkFault = (typeof LINK_FAULTS)[number];

interface Pipe {
  near: net.Socket;
  far: net.Socket;
  state: 'open' | 'deaf' | 'holding' | 'resetting';
  held: Buffer[];
}

/** A relay on loopback between a station and its Postgres, which can fail at any message. */
export class Link {
  /** Called before each request passes, with its bytes as text. It may give a fault to strike there. */
  onRequest: ((request: string) => LinkFault | null) | null = null;
  down: LinkFault | null = null;
  private readonly pipes = new Set<Pipe>();
  private readonly unanswered = new Set<net.Socket>();
  private readonly relay = net.createServer((near) => this.accept(near));

  private constructor(private readonly target: URL) {}

  static async open(url: string): Promise<Link> {
    const link = new Link(new URL(url));
    await new Promise<void>((resolve) => link.relay.listen(0, '127.0.0.1', resolve));
    return link;
  }

  get url(): string {
    const url = new URL(this.target);
    url.port = String((this.relay.address() as net.AddressInfo).port);
    return url.href;
  }

  /** `spared` is the connection whose request is still to be carried out. */
  cut(fault: LinkFault = 'reset', spared?: Pipe): void {
    this.down = fault;
    for (const pipe of this.pipes) {
      if (pipe.state !== 'open') continue;
      if (fault === 'late') pipe.state = 'holding';
      else if (fault === 'silent' || fault === 'silent after') pipe.state = 'deaf';
      else if (pipe === spared) pipe.state = 'resetting';
      else this.reset(pipe);
    }
  }

  /** The station's process is gone. Unless the server is `told`, its side of each connection stays open. */
  hangUp(told: boolean): void {
    this.down = 'reset';
    for (const pipe of this.pipes) {
      if (told && pipe.state === 'open') this.reset(pipe);
      if (pipe.state !== 'holding') pipe.state = 'deaf';
      pipe.near.destroy();
    }
    for (const near of this.unanswered) near.destroy();
  }

  /** Closes what the faults have left open. */
  dropDead(): void {
    for (const pipe of this.pipes) if (pipe.state !== 'open') this.reset(pipe);
    for (const near of this.unanswered) near.destroy();
  }

  /** What was held back arrives, and the server deals with it. The station hears nothing of that. False if there was nothing. */
  async deliverLate(): Promise<boolean> {
    const late = [...this.pipes].filter(({ state }) => state === 'holding');
    await Promise.all(
      late.map(async (pipe) => {
        pipe.state = 'deaf';
        const { far, near, held } = pipe;
        if (!far.closed) await new Promise((resolve) => far.once('close', resolve).end(Buffer.concat(held)));
        near.destroy();
      }),
    );
    return late.length > 0;
  }

  async mend(): Promise<void> {
    await this.deliverLate();
    this.down = null;
  }

  close(): void {
    for (const pipe of this.pipes) this.reset(pipe);
    for (const near of this.unanswered) near.destroy();
    this.relay.close();
  }

  private accept(near: net.Socket): void {
    near.setNoDelay().on('error', () => undefined);
    if (this.down === 'reset' || this.down === 'lost answer') return void near.resetAndDestroy();
    if (this.down) return void this.unanswered.add(near.resume().on('close', () => this.unanswered.delete(near)));
    const far = net.connect(Number(this.target.port), this.target.hostname).setNoDelay();
    const pipe: Pipe = { near, far, state: 'open', held: [] };
    this.pipes.add(pipe);
    near.on('data', (bytes) => this.request(pipe, bytes));
    far.on('data', (bytes) => {
      if (pipe.state === 'open') near.write(bytes);
      else if (pipe.state === 'resetting') this.reset(pipe);
    });
    far.on('error', () => undefined);
    for (const [end, other] of [
      [near, far],
      [far, near],
    ]) {
      end.on('close', () => {
        if (pipe.state === 'open' || pipe.state === 'resetting') other.destroySoon();
        if (near.closed && far.closed) this.pipes.delete(pipe);
      });
    }
  }

  private request(pipe: Pipe, bytes: Buffer): void {
    const fault = pipe.state === 'open' ? this.onRequest?.(bytes.toString('latin1')) : null;
    if (fault) this.cut(fault, fault === 'lost answer' ? pipe : undefined);
    if (pipe.state === 'holding') pipe.held.push(bytes);
    else if (fault === 'lost answer' || fault === 'silent after' || (!fault && pipe.state === 'open'))
      pipe.far.write(bytes);
  }

  private reset(pipe: Pipe): void {
    pipe.state = 'deaf';
    // A reset of a socket that is already ending leaves Node a handle that never closes, and the process cannot exit.
    if (pipe.near.writableEnded || pipe.near.destroyed) pipe.near.destroy();
    else pipe.near.resetAndDestroy();
    pipe.far.destroy();
  }
}
