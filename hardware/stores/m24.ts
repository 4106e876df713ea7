import { z } from 'zod';
import type { Clock } from '@/lib/core/clock';
import { isPlumblineError } from '@/lib/core/errors';
import { phrase, type Phrase } from '@/lib/core/phrase';
import { SpokenError } from '@/lib/core/spoken';
import { addressSchema, partAt, type I2cBus } from '../bus';
import { EEPROM_ADDRESSES, untilEepromReady, writeEeprom } from './eeprom-bus';
import { piecesOf, type BeforeWriting, type Store } from './store';

/** `addresses` is how many the part takes in each block, for its high address bits. */
const PARTS = {
  'm24c32-d': { pageBytes: 32, addresses: 1 },
  'm24c64-d': { pageBytes: 32, addresses: 1 },
  'm24128-d': { pageBytes: 64, addresses: 1 },
  'm24256-d': { pageBytes: 64, addresses: 1 },
  'm24512-d': { pageBytes: 128, addresses: 1 },
  'm24m01-d': { pageBytes: 256, addresses: 2 },
  'm24m02-d': { pageBytes: 256, addresses: 4 },
};
type Part = keyof typeof PARTS;

const ID_PAGE_ADDRESS_STEP = 0x08;
/** Some variants come with a maker's code in their first three bytes. */
export const M24_BLOCK_OFFSET = 4;
/** The high address byte. Any write with bit 10 set can lock the part, so only `lock` departs from this. */
const PAGE = 0x00;
const LOCK_FRAME = [0x04, 0x00, 0x02];

/** The part comes from the recipe. Finding it out by writing would damage a part with one address byte. */
export const m24Schema = z
  .strictObject({
    part: z.enum(Object.keys(PARTS) as [Part, ...Part[]]),
    /** Of the array; the identification page answers 8 higher. */
    address: addressSchema(EEPROM_ADDRESSES),
  })
  .refine(({ part, address }) => Number(address) % PARTS[part].addresses === 0, {
    path: ['address'],
    error: 'this part uses its low address bits for its array, so they must be 0',
  });
export type M24Settings = z.infer<typeof m24Schema>;

export const m24Capacity = ({ part }: M24Settings): number => PARTS[part].pageBytes - M24_BLOCK_OFFSET;

export function m24Addresses({ part, address }: M24Settings): number[] {
  const array = Array.from({ length: PARTS[part].addresses }, (_, i) => Number(address) + i);
  return [...array, ...array.map((one) => one + ID_PAGE_ADDRESS_STEP)];
}

/** The identification page of an ST M24xxx-D. */
export class M24IdPage implements Store {
  private readonly array: number;
  private readonly page: number;
  private readonly name: Phrase;

  constructor(
    private readonly bus: I2cBus,
    private readonly settings: M24Settings,
    private readonly clock: Clock,
  ) {
    this.array = Number(settings.address);
    this.page = this.array + ID_PAGE_ADDRESS_STEP;
    this.name = partAt(settings.part.toUpperCase(), this.page);
  }

  async read(count: number = Infinity, from: number = 0): Promise<Uint8Array> {
    const bytes = new Uint8Array(Math.min(count, m24Capacity(this.settings) - from));
    for (const [at, piece] of piecesOf(bytes, this.bus.mostBytes))
      piece.set(await this.fetch(this.page, M24_BLOCK_OFFSET + from + at, piece.length));
    return bytes;
  }

  async write(bytes: Uint8Array, _before?: BeforeWriting, from: number = 0): Promise<void> {
    // Bytes past the end of the page would wrap round onto its start.
    if (from + bytes.length > m24Capacity(this.settings)) {
      throw new SpokenError('store', phrase('store.bytesDoNot', { count: bytes.length, name: this.name }));
    }
    for (const [at, piece] of piecesOf(bytes, this.bus.mostBytes))
      await this.commit([PAGE, M24_BLOCK_OFFSET + from + at, ...piece]);
  }

  lock(): Promise<void> {
    return this.commit(LOCK_FRAME);
  }

  async isLocked(): Promise<boolean> {
    // The answer is a single ACK bit, which one glitch can turn, so it must come out the same twice.
    const offer = await this.harmlessWrite(this.page);
    const first = await offer();
    const second = await offer();
    if (first !== second) throw new SpokenError('store', phrase('store.givesTwoAnswers', { name: this.name }));
    if (first) return false;
    if (await (await this.harmlessWrite(this.array))()) return true;
    throw new SpokenError('store', phrase('store.writeProtectedWc', { name: this.name }));
  }

  /** Offers the byte that is already there, so that even a write that failed to cancel would change nothing. */
  private async harmlessWrite(address: number): Promise<() => Promise<boolean>> {
    const [stored] = await this.fetch(address, 0, 1);
    return () => this.bus.wouldAccept(address, [PAGE, 0, stored]);
  }

  /** A part that is busy or gone refuses a read, so it need not be asked first. A read may be repeated. */
  private async fetch(address: number, at: number, count: number): Promise<Uint8Array> {
    const read = (): Promise<Uint8Array> => this.bus.read(address, [PAGE, at], count);
    return read().catch(async (error: unknown) => {
      if (!isPlumblineError(error, 'no-answer')) throw error;
      await this.untilReady();
      return read();
    });
  }

  private async commit(frame: number[]): Promise<void> {
    await this.untilReady();
    await writeEeprom(this.bus, this.page, frame, this.name);
    await this.untilReady();
  }

  private untilReady(): Promise<void> {
    return untilEepromReady(this.bus, this.page, this.name, this.clock);
  }
}
