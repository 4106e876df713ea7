import { z } from 'zod';

/**
 * Called before words are written to a memory that wears out, with their addresses. It throws to forbid the write.
 * It may take any time: the part is not kept waiting.
 */
export type BeforeWriting = (addresses: number[]) => Promise<void>;

/** What a run must know of a store that is behind a vendor's tool. Every call to such a store resets the unit's chip. */
export interface Programmer {
  writeOnce: boolean;
  /** A locked memory cannot be read. */
  lockHides: boolean;
  /** Before the unit is identified, such as to load its test firmware. */
  prepare?(): Promise<void>;
  /** After the read-back, such as to load the product's firmware. */
  finish?(): Promise<void>;
}

/** The memory on a unit. It checks nothing for itself: the run reads back before it locks. */
export interface Store {
  readonly programmer?: Programmer;
  /** `count` bytes from the even offset `from`; by default, all that a block may take. */
  read(count?: number, from?: number): Promise<Uint8Array>;
  /** Writes from the even offset `from`, or the first byte, and returns when the part has finished. */
  write(bytes: Uint8Array, before: BeforeWriting, from?: number): Promise<void>;
  /** For ever. `block` is what it should hold. A memory that cannot be locked has none. */
  lock?(before: BeforeWriting, block: Uint8Array): Promise<void>;
  /** Asks the part itself. Throws rather than guess. */
  isLocked(): Promise<boolean>;
  /** Where a lock is more than one bit: whether it is exactly what `lock` writes. */
  hasRightLock?(): Promise<boolean>;
  /** Asks for an id that no other unit has. */
  chipId?(): Promise<string>;
  close?(): Promise<void>;
}

/** What a unit is known by until it has its block, where nothing else would show a swap. */
export const MARK_BYTES = 8;

export const markAtSchema = z
  .int()
  .min(0)
  .nullable()
  .default(null)
  .describe(`The address of ${MARK_BYTES} spare bytes, where a run may mark the unit. Blank if none is needed.`);

export function* piecesOf(bytes: Uint8Array, most: number): Generator<[at: number, piece: Uint8Array]> {
  const size = Math.min(most, bytes.length);
  for (let at = 0; at < bytes.length; at += size) yield [at, bytes.subarray(at, at + size)];
}

export const isBlank = (bytes: Uint8Array): boolean => bytes.every((byte) => byte === 0xff);

export const inHex = (bytes: Uint8Array): string => Buffer.from(bytes).toString('hex').toUpperCase();
