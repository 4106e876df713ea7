import { z } from 'zod';
import { phrase } from '@/lib/core/phrase';
import { SpokenError } from '@/lib/core/spoken';
import { inHex, piecesOf, type BeforeWriting, type Store } from '../stores/store';
import { consoleCrc, type UnitConsole } from './console';

const MOST_BYTES = 32;

export const consoleStoreSchema = z.strictObject({
  part: z.literal('console'),
  bytes: z.int().min(8).max(4096).describe("The most that a block may take of the unit's memory."),
});
export type ConsoleStoreSettings = z.infer<typeof consoleStoreSchema>;

/** The memory that a unit's own controller keeps. */
export class ConsoleStore implements Store {
  constructor(
    private readonly unit: UnitConsole,
    private readonly settings: ConsoleStoreSettings,
  ) {}

  async chipId(): Promise<string> {
    await this.unit.identity();
    return (await this.unit.askId()).chipId;
  }

  async read(count: number = Infinity, from: number = 0): Promise<Uint8Array> {
    const bytes = new Uint8Array(Math.max(0, Math.min(count, (await this.capacity()) - from)));
    for (const [at, piece] of piecesOf(bytes, MOST_BYTES)) {
      const expected = new RegExp(`^DATA ([0-9A-F]{${2 * piece.length}})$`);
      piece.set(Buffer.from((await this.unit.ask(`READ ${from + at} ${piece.length}`, expected))[1], 'hex'));
    }
    return bytes;
  }

  async write(bytes: Uint8Array, _before?: BeforeWriting, from: number = 0): Promise<void> {
    const room = await this.capacity();
    if (from + bytes.length > room)
      throw new SpokenError('store', phrase('console.bytesDoNot', { count: bytes.length, room }));
    for (const [at, piece] of piecesOf(bytes, MOST_BYTES)) await this.unit.change(`WRITE ${from + at} ${inHex(piece)}`);
  }

  /** The unit locks only if it holds this very block. */
  lock(_before: BeforeWriting, block: Uint8Array): Promise<void> {
    return this.unit.change(`LOCK ${block.length} ${consoleCrc(block)}`);
  }

  async isLocked(): Promise<boolean> {
    await this.unit.identity();
    return (await this.unit.ask('LOCKED', /^LOCKED ([01])$/))[1] === '1';
  }

  private async capacity(): Promise<number> {
    return Math.min(this.settings.bytes, (await this.unit.identity()).memoryBytes);
  }
}
