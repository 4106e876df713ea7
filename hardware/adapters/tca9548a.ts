import { z } from 'zod';
import { phrase } from '@/lib/core/phrase';
import { SpokenError } from '@/lib/core/spoken';
import { addressSchema, hex } from '../bus';
import type { Adapter, AdapterIdentity } from './adapter';
import { BusThroughAdapter, type Connection, type SocketBus } from './connection';

export const multiplexerSchema = z.strictObject({
  part: z.literal('tca9548a'),
  address: addressSchema([0x70, 0x71, 0x72, 0x73, 0x74, 0x75, 0x76, 0x77]),
  channel: z.int().min(0).max(7),
});
export type MultiplexerSettings = z.infer<typeof multiplexerSchema>;

/** The channel of each adapter's last transaction, if that was a read which went well. */
const lastRead = new WeakMap<Adapter, number>();

/**
 * One channel of a TCA9548A. Every unit has the same addresses, so a wrong channel would write or lock a neighbour. The
 * channel is therefore set and read back in the same turn as each transaction. Only a read straight after a read skips that.
 */
export class MultiplexerChannel extends BusThroughAdapter implements SocketBus {
  constructor(
    private readonly connection: Connection,
    private readonly settings: MultiplexerSettings,
  ) {
    super(connection.mostBytes);
  }

  async check(): Promise<AdapterIdentity> {
    await this.connection.check();
    return this.use(async ({ identity }) => identity);
  }

  close(): Promise<void> {
    return this.connection.close();
  }

  override readFast(address: number, register: number, count: number): Promise<Uint8Array> {
    return this.use((adapter) => adapter.readFast(address, register, count), true);
  }

  async use<T>(call: (adapter: Adapter) => Promise<T>, onlyReads: boolean = false): Promise<T> {
    const { channel } = this.settings;
    let begun = false;
    const transact = async (adapter: Adapter): Promise<T> => {
      const selected = onlyReads && lastRead.get(adapter) === channel;
      lastRead.delete(adapter);
      if (!selected) await this.select(adapter);
      begun = true;
      const result = await call(adapter);
      if (onlyReads) lastRead.set(adapter, channel);
      return result;
    };
    // A neighbour may have left the bus stuck. Reconnecting frees it, and nothing has reached this unit yet.
    return this.connection.use(transact).catch((error: unknown) => {
      if (begun) throw error;
      return this.connection.use(transact);
    });
  }

  /** The part has one register and no pointer, so a "register read" sets it and reads it back in one round trip. */
  private async select(adapter: Adapter): Promise<void> {
    const address = Number(this.settings.address);
    const mask = 1 << this.settings.channel;
    const [actual] = await adapter.readFast(address, mask, 1);
    if (actual === mask) return;
    const what =
      actual === 0xff
        ? phrase('bus.doesNotAnswer')
        : phrase('bus.readsAfterBeing', { actual: hex(actual), mask: hex(mask) });
    throw new SpokenError('bus', phrase('bus.multiplexerTca9548a', { address: hex(address), what }));
  }
}
