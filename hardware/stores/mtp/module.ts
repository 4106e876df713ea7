import { z } from 'zod';
import type { Clock } from '@/lib/core/clock';
import type { Pins } from '../../adapters/adapter';
import type { BeforeWriting, Store } from '../store';
import { addressesFrom, bytesOf, KeyedMtp, mtpFields, wordsOf } from './keyed-mtp';

// docs/mtp.md specifies this map for the controller's firmware. Locked units depend on it.

/** Two bits away from every other word, so that no single flipped address bit turns a block word into a key or the lock. */
const BLOCK_AT = 0x0300;
const BLOCK_WORDS = 128;
export const MODULE_CAPACITY = 2 * BLOCK_WORDS;

export const moduleMtpSchema = z.strictObject({ part: z.literal('module-mtp'), ...mtpFields });

/** A product whose controller speaks the keyed MTP protocol, with room for a whole block. */
export class ModuleStore extends KeyedMtp implements Store {
  constructor(pins: Pins, settings: z.infer<typeof moduleMtpSchema>, clock: Clock) {
    super(pins, new Map(addressesFrom(BLOCK_AT, BLOCK_WORDS).map((address) => [address, 0xffff])), settings, clock);
  }

  async read(count: number = MODULE_CAPACITY, from: number = 0): Promise<Uint8Array> {
    const words = Math.ceil(Math.min(MODULE_CAPACITY - from, count) / 2);
    return bytesOf(await this.readWords(addressesFrom(BLOCK_AT + from, words)));
  }

  write(bytes: Uint8Array, before: BeforeWriting, from: number = 0): Promise<void> {
    return this.writeWords(
      wordsOf(bytes).map((value, i) => [BLOCK_AT + from + 2 * i, value]),
      before,
    );
  }
}
