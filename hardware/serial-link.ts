import type { BindingInterface } from '@serialport/bindings-interface';
import { SerialPortStream } from '@serialport/stream';
import { SerialPort } from 'serialport';
import { messageOf, type PlumblineError } from '@/lib/core/errors';
import { phrase, type Phrase, type Word } from '@/lib/core/phrase';
import { SpokenError } from '@/lib/core/spoken';

export const DEFAULT_DEADLINE_MS = 1000;
/** A device may talk for hours with nobody listening. Only its latest words are kept. */
const MAX_UNREAD_BYTES = 2 ** 16;

export interface LinkOptions {
  path: string;
  /** The simulator plugs in here. The default is the operating system's. */
  binding?: BindingInterface;
  /** In real time, whatever the run's clock: it guards against a port that never answers. */
  deadlineMs?: number;
  /** What errors call the device. */
  device?: string;
}

export type LinkTo = (port: string) => Partial<LinkOptions>;

export function openFailure(path: string, device: Word, error: unknown): PlumblineError {
  const reason = messageOf(error);
  const explain = (text: Phrase): PlumblineError => new SpokenError('port', text, { cause: error });
  if (/lock|busy|access denied/i.test(reason)) return explain(phrase('bus.portBusyAnother', { path }));
  if (/no such|not found/i.test(reason)) return explain(phrase('bus.thereNoPortUnplugged', { path, device }));
  if (/permission/i.test(reason)) return explain(phrase('bus.accountMayNotOpen', { path }));
  return explain(phrase('bus.portCannotOpened', { path, reason }));
}

/** A serial port as requests and replies of known length. After any failure it stays failed; open a new one. */
export class SerialLink {
  private received: Buffer = Buffer.alloc(0);
  private failure: PlumblineError | null = null;
  private onChange: (() => void) | null = null;

  private constructor(
    private readonly port: SerialPortStream,
    private readonly deadlineMs: number,
    private readonly name: Phrase,
  ) {
    port.on('data', (chunk: Buffer) => {
      this.received = this.received.length ? Buffer.concat([this.received, chunk]).subarray(-MAX_UNREAD_BYTES) : chunk;
      this.onChange?.();
    });
    const unplugged = (): void => this.fail(phrase('bus.unplugged', { name }));
    port.on('close', unplugged).on('error', unplugged);
  }

  static async open(options: LinkOptions, baudRate: number): Promise<SerialLink> {
    const { path, binding = SerialPort.binding, deadlineMs = DEFAULT_DEADLINE_MS, device: word = 'adapter' } = options;
    const device = { word };
    const port = new SerialPortStream({ binding, path, baudRate, autoOpen: false });
    const link = new SerialLink(port, deadlineMs, phrase('bus.theOn', { device, path }));
    let opened = false;
    port.open((error) => {
      if (error) link.failure ??= openFailure(path, device, error);
      // An open that outlived its deadline must not keep the port.
      else if (link.failure) void link.close();
      opened = true;
      link.onChange?.();
    });
    await link.until(() => opened, Math.max(deadlineMs, DEFAULT_DEADLINE_MS));
    return link;
  }

  /** Asks the USB chip not to hold replies back. Only Linux can, and not on every port, so a refusal is no error. */
  async askForLowLatency(): Promise<void> {
    let answered = false;
    const flags = { dtr: true, rts: true, lowLatency: true };
    this.port.set(flags, () => {
      answered = true;
      this.onChange?.();
    });
    await this.until(() => answered, this.deadlineMs);
  }

  /** Sends a command that has no reply. */
  send(bytes: ArrayLike<number>): Promise<void> {
    return this.until(this.write(bytes), this.deadlineMs);
  }

  async request(bytes: ArrayLike<number>, replyLength: number): Promise<Uint8Array> {
    if (this.received.length > 0) this.fail(phrase('bus.sentBytesWere', { name: this.name }));
    const isWritten = this.write(bytes);
    await this.until(() => isWritten() && this.received.length >= replyLength, this.deadlineMs);
    return this.take(replyLength);
  }

  /** For the rest of a reply whose first bytes tell its length. */
  async receive(replyLength: number): Promise<Uint8Array> {
    await this.until(() => this.received.length >= replyLength, this.deadlineMs);
    return this.take(replyLength);
  }

  /** For a device that talks in lines: the whole ones that have come, without waiting. Blank ones are left out. */
  takeLines(): string[] {
    if (this.failure) throw this.failure;
    const end = Math.max(this.received.lastIndexOf('\n'), this.received.lastIndexOf('\r')) + 1;
    const text = this.received.toString('latin1', 0, end);
    this.received = this.received.subarray(end);
    return text.split(/[\r\n]+/).filter(Boolean);
  }

  /** Gives what it throws away. */
  discardInput(): Buffer {
    const { received } = this;
    this.received = Buffer.alloc(0);
    return received;
  }

  close(): Promise<void> {
    this.fail(phrase('bus.portClosed', { path: this.port.path }));
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, this.deadlineMs);
      this.port.close(() => resolve(clearTimeout(timer)));
    });
  }

  /** Gives a way to ask whether the bytes have gone out. A link that has failed sends nothing. */
  private write(bytes: ArrayLike<number>): () => boolean {
    let written = false;
    if (!this.failure)
      this.port.write(Buffer.from(bytes as Uint8Array), (error) => {
        written = !error;
        this.onChange?.();
      });
    return () => written;
  }

  private take(count: number): Uint8Array {
    const reply = new Uint8Array(this.received.subarray(0, count));
    this.received = this.received.subarray(count);
    return reply;
  }

  private fail(reason: Phrase): void {
    this.failure ??= new SpokenError('adapter', reason);
    this.onChange?.();
  }

  private until(done: () => boolean, deadlineMs: number): Promise<void> {
    if (this.failure) return Promise.reject(this.failure);
    if (done()) return Promise.resolve();
    return new Promise((resolve, reject) => {
      let settled = false;
      // After a long pause of the process, timers run before waiting input is read. The second, short wait reads it.
      let timer = setTimeout(() => {
        timer = setTimeout(() => {
          if (!settled) this.fail(phrase('bus.didNotAnswer', { name: this.name, deadlineMs }));
        }, 5);
      }, deadlineMs);
      this.onChange = () => {
        if (settled || (!this.failure && !done())) return;
        settled = true;
        clearTimeout(timer);
        if (this.failure) reject(this.failure);
        else resolve();
      };
    });
  }
}
