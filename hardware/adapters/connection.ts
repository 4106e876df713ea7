import { isPlumblineError } from '@/lib/core/errors';
import type { I2cBus } from '../bus';
import type { Adapter, AdapterIdentity, OpenDevice, PinAdapter, Pins, PinState } from './adapter';

/**
 * A connection that outlives its adapter. A call that fails is never repeated, because it may have taken effect; the next call
 * opens the adapter afresh, which also recovers a stuck bus. Calls take turns.
 */
class Reconnecting<Device extends OpenDevice> {
  private adapter: Device | null = null;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly open: () => Promise<Device>) {}

  /** Connects if need be, and says which adapter answers. An adapter that was replugged unnoticed gets a second try. */
  async check(): Promise<AdapterIdentity> {
    const ping = (): Promise<AdapterIdentity> => this.use((adapter) => adapter.ping().then(() => adapter.identity));
    return this.adapter ? ping().catch(ping) : ping();
  }

  close(): Promise<void> {
    return this.inTurn(() => this.drop());
  }

  /** Has the adapter to itself until the call ends. */
  use<T>(call: (adapter: Device) => Promise<T>): Promise<T> {
    return this.inTurn(async () => {
      try {
        this.adapter ??= await this.open();
        return await call(this.adapter);
      } catch (error) {
        if (!isPlumblineError(error, 'no-answer')) await this.drop();
        throw error;
      }
    });
  }

  private async drop(): Promise<void> {
    const { adapter } = this;
    this.adapter = null;
    await adapter?.close();
  }

  private inTurn<T>(job: () => Promise<T>): Promise<T> {
    const result = this.queue.then(job);
    this.queue = result.catch(() => undefined);
    return result;
  }
}

/** A socket's way to its unit. */
export interface SocketBus extends I2cBus {
  check(): Promise<AdapterIdentity>;
  close(): Promise<void>;
}

export abstract class BusThroughAdapter implements I2cBus {
  constructor(readonly mostBytes: number) {}

  abstract use<T>(call: (adapter: Adapter) => Promise<T>): Promise<T>;

  write(address: number, bytes: ArrayLike<number>): Promise<void> {
    return this.use((adapter) => adapter.write(address, bytes));
  }

  read(address: number, pointer: ArrayLike<number>, count: number): Promise<Uint8Array> {
    return this.use((adapter) => adapter.read(address, pointer, count));
  }

  readFast(address: number, register: number, count: number): Promise<Uint8Array> {
    return this.use((adapter) => adapter.readFast(address, register, count));
  }

  probe(address: number): Promise<boolean> {
    return this.use((adapter) => adapter.probe(address));
  }

  wouldAccept(address: number, bytes: ArrayLike<number>): Promise<boolean> {
    return this.use((adapter) => adapter.wouldAccept(address, bytes));
  }
}

export class Connection extends BusThroughAdapter implements SocketBus {
  private readonly link: Reconnecting<Adapter>;

  constructor(open: () => Promise<Adapter>, mostBytes: number) {
    super(mostBytes);
    this.link = new Reconnecting(open);
  }

  use<T>(call: (adapter: Adapter) => Promise<T>): Promise<T> {
    return this.link.use(call);
  }

  check(): Promise<AdapterIdentity> {
    return this.link.check();
  }

  close(): Promise<void> {
    return this.link.close();
  }
}

export class PinConnection extends Reconnecting<PinAdapter> implements Pins {
  drive(states: PinState[]): Promise<void> {
    return this.use((adapter) => adapter.drive(states));
  }

  sample(states: PinState[]): ReturnType<Pins['sample']> {
    return this.use((adapter) => adapter.sample(states));
  }
}
