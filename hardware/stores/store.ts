/**
 * Called before words are written to a memory that wears out, with their addresses. It throws to forbid the write.
 * It may take any time: the part is not kept waiting.
 */
export type BeforeWriting = (addresses: number[]) => Promise<void>;

/** The lockable memory on a unit. It checks nothing for itself: the run reads back before it locks. */
export interface Store {
  /** `count` bytes from the even offset `from`; by default, all that a block may take. */
  read(count?: number, from?: number): Promise<Uint8Array>;
  /** Writes from the even offset `from`, or the first byte, and returns when the part has finished. */
  write(bytes: Uint8Array, before: BeforeWriting, from?: number): Promise<void>;
  /** For ever. */
  lock(before: BeforeWriting): Promise<void>;
  /** Asks the part itself. Throws rather than guess. */
  isLocked(): Promise<boolean>;
  /** Where a lock is more than one bit: whether it is exactly what `lock` writes. */
  hasRightLock?(): Promise<boolean>;
}
