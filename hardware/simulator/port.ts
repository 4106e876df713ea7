import type {
  BindingInterface,
  BindingPortInterface,
  OpenOptions,
  PortInfo,
  PortStatus,
  SetOptions,
} from '@serialport/bindings-interface';
import type { Clock } from '@/lib/core/clock';

const BITS_PER_SERIAL_BYTE = 10;
const DEFAULT_LATENCY_MS = 16;

/** An adapter's firmware: bytes in, bytes out, and how long the bus kept it busy. */
export interface SimulatedAdapter {
  baudRate: number;
  /** Where that is not the baud rate. */
  lineBitsPerSecond?: number;
  /** It takes a command only in one piece. */
  framed?: boolean;
  receive(bytes: Uint8Array): { reply: number[]; busyMs: number };
  /** Called when the port is opened, which resets some boards. */
  opened?(): void;
  /** For a device that talks unasked: what it has to say by now, and when to ask again. Null is not before the next write. */
  talk?(): { bytes: number[]; nextInMs: number | null };
}

/** A `serialport` binding with a simulated adapter on the end of its cable. */
export class SimulatedCable implements BindingInterface {
  /** The USB chip hands replies on only when this timer runs out. */
  latencyMs = DEFAULT_LATENCY_MS;
  /** What the timer becomes when the port is asked for low latency. Some ports ignore that. */
  lowLatencyMs = 1;
  /** Called before each write reaches the adapter, so that a fault can be laid at an exact point. */
  onWrite: ((bytes: Uint8Array) => void) | null = null;
  /** The same for each reply, before it sets out. */
  onReply: ((bytes: number[]) => void) | null = null;
  /** The next reply is never delivered. */
  loseNextReply = false;
  /** Null while unplugged. */
  adapter: SimulatedAdapter | null;
  private port: SimulatedPort | null = null;

  constructor(
    private readonly powerUp: () => SimulatedAdapter,
    readonly clock: Clock,
  ) {
    this.adapter = powerUp();
  }

  unplug(): void {
    this.adapter = null;
    this.port?.disconnect();
    this.port = null;
  }

  plugIn(): void {
    this.adapter ??= this.powerUp();
  }

  /** Another device is joined to the cable. The port is the rig's, so it stays open and notices nothing. */
  changeFarEnd(): void {
    this.adapter &&= this.powerUp();
    if (this.port?.isOpen) this.port.greet();
  }

  /** From a request's first byte to its reply's arrival: the serial line, the bus, and the wait for the timer. */
  roundTripMs(serialBytes: number, busyMs: number): number {
    const { baudRate = Infinity, lineBitsPerSecond = baudRate } = this.adapter ?? {};
    const workMs = (1000 * BITS_PER_SERIAL_BYTE * serialBytes) / lineBitsPerSecond + busyMs;
    return Math.ceil(workMs / this.latencyMs) * this.latencyMs;
  }

  async list(): Promise<PortInfo[]> {
    return [];
  }

  async open(options: OpenOptions): Promise<BindingPortInterface> {
    if (!this.adapter) throw new Error(`No such file or directory, cannot open ${options.path}`);
    if (this.port?.isOpen) throw new Error('Resource temporarily unavailable Cannot lock port');
    return (this.port = new SimulatedPort(this, options));
  }
}

class SimulatedPort implements BindingPortInterface {
  readonly openOptions: Required<OpenOptions>;
  isOpen = true;
  private connected = true;
  private listening = 0;
  private waiting: number[] = [];
  private wake: (() => void) | null = null;

  constructor(
    private readonly cable: SimulatedCable,
    options: OpenOptions,
  ) {
    const flow = { rtscts: false, xon: false, xoff: false, xany: false, hupcl: true };
    this.openOptions = { dataBits: 8, stopBits: 1, parity: 'none', lock: true, ...flow, ...options };
    this.greet();
  }

  greet(): void {
    this.cable.adapter?.opened?.();
    void this.listen();
  }

  /** Each call takes over from the one before, because a write may bring the device's next words forward. */
  private async listen(): Promise<void> {
    const turn = ++this.listening;
    while (this.isOpen && this.connected && turn === this.listening) {
      const { adapter, clock } = this.cable;
      const { bytes = [], nextInMs = null } = adapter?.talk?.() ?? {};
      // At the wrong baud rate, all that arrives is noise.
      this.deliver(this.openOptions.baudRate === adapter?.baudRate ? bytes : bytes.map((byte) => byte | 0x80));
      if (nextInMs === null) return;
      await clock.sleep(nextInMs, true);
    }
  }

  private deliver(bytes: number[]): void {
    this.waiting = this.waiting.concat(bytes);
    if (bytes.length > 0) this.wake?.();
  }

  disconnect(): void {
    this.connected = false;
    this.wake?.();
  }

  async close(): Promise<void> {
    this.isOpen = false;
    this.wake?.();
  }

  async write(buffer: Buffer): Promise<void> {
    const { cable } = this;
    cable.onWrite?.(buffer);
    if (!this.connected || !cable.adapter) throw new Error('Input/output error');
    if (this.openOptions.baudRate !== cable.adapter.baudRate) return;
    const { reply, busyMs } = cable.adapter.receive(buffer);
    if (reply.length === 0) return this.listenAgain();
    cable.onReply?.(reply);
    if (cable.loseNextReply) return void (cable.loseNextReply = false);
    await cable.clock.sleep(cable.roundTripMs(buffer.length + reply.length, busyMs));
    this.deliver(reply);
    this.listenAgain();
  }

  private listenAgain(): void {
    if (this.cable.adapter?.talk) void this.listen();
  }

  async read(buffer: Buffer, offset: number, length: number): Promise<{ buffer: Buffer; bytesRead: number }> {
    for (;;) {
      if (!this.isOpen) throw Object.assign(new Error('Port is closed'), { canceled: true });
      if (!this.connected) throw new Error('Input/output error');
      if (this.waiting.length > 0) break;
      await new Promise<void>((resolve) => (this.wake = resolve));
    }
    const bytes = this.waiting.splice(0, length);
    buffer.set(bytes, offset);
    return { buffer, bytesRead: bytes.length };
  }

  async flush(): Promise<void> {
    this.waiting = [];
  }

  async get(): Promise<PortStatus> {
    return { cts: false, dsr: false, dcd: false };
  }

  async getBaudRate(): Promise<{ baudRate: number }> {
    return { baudRate: this.openOptions.baudRate };
  }

  async set({ lowLatency }: SetOptions & { lowLatency?: boolean }): Promise<void> {
    this.cable.latencyMs = lowLatency ? this.cable.lowLatencyMs : DEFAULT_LATENCY_MS;
  }

  // A write is complete when it returns.
  async update(): Promise<void> {}
  async drain(): Promise<void> {}
}
