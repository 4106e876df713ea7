import { z } from 'zod';
import type { Clock } from '@/lib/core/clock';
import { phrase, type Phrase } from '@/lib/core/phrase';
import { SpokenError } from '@/lib/core/spoken';
import { addressSchema, partAt, sameBytes, type I2cBus } from '../bus';
import { EEPROM_ADDRESSES, untilEepromReady, writeEeprom } from './eeprom-bus';
import { MARK_BYTES, markAtSchema, type BeforeWriting, type Store } from './store';

/** The page is the smallest that any maker gives that size. */
const PARTS = {
  '24c01': { bytes: 128, pageBytes: 8 },
  '24c02': { bytes: 256, pageBytes: 8 },
  '24c04': { bytes: 512, pageBytes: 16 },
  '24c08': { bytes: 1024, pageBytes: 16 },
  '24c16': { bytes: 2048, pageBytes: 16 },
  '24c32': { bytes: 4096, pageBytes: 32 },
  '24c64': { bytes: 8192, pageBytes: 32 },
  '24c128': { bytes: 16_384, pageBytes: 64 },
  '24c256': { bytes: 32_768, pageBytes: 64 },
  '24c512': { bytes: 65_536, pageBytes: 128 },
  '24cm01': { bytes: 131_072, pageBytes: 256 },
  '24cm02': { bytes: 262_144, pageBytes: 256 },
};
type Part = keyof typeof PARTS;

/** More than the largest block, so that a large memory is not read to its end. */
const MOST_BLOCK_BYTES = 1024;

const pointerBytesOf = (part: Part): number => (PARTS[part].bytes > 2048 ? 2 : 1);
/** The rest of a byte's address goes into the part's own. */
const addressCountOf = (part: Part): number => Math.ceil(PARTS[part].bytes / 256 ** pointerBytesOf(part));

export const eepromSchema = z
  .strictObject({
    part: z.enum(Object.keys(PARTS) as [Part, ...Part[]]),
    address: addressSchema(EEPROM_ADDRESSES),
    offset: z.int().min(0).describe('Where the block starts. No byte outside it is changed, but for the mark.'),
    markAt: markAtSchema,
    addressPins: z
      .boolean()
      .optional()
      .describe("Of a 24c01 to 24c08: it heeds its address pins. Some makers' answer at all of 0x50 to 0x57."),
  })
  .refine(({ part, address }) => Number(address) % addressCountOf(part) === 0, {
    path: ['address'],
    error: 'this part uses its low address bits for its array, so they must be 0',
  })
  .refine(({ part, offset }) => offset < PARTS[part].bytes, {
    path: ['offset'],
    error: 'is beyond the end of this part',
  })
  .refine(({ part, markAt }) => (markAt ?? 0) + MARK_BYTES <= PARTS[part].bytes, {
    path: ['markAt'],
    error: 'is beyond the end of this part',
  });
export type EepromSettings = z.infer<typeof eepromSchema>;

export const eepromCapacity = ({ part, offset }: EepromSettings): number =>
  Math.min(MOST_BLOCK_BYTES, PARTS[part].bytes - offset);

export const eepromAddresses = ({ part, address }: EepromSettings): number[] =>
  Array.from({ length: addressCountOf(part) }, (_, i) => Number(address) + i);

/** Microchip's 24LC01B to 24LC08B have address pins that are not connected. */
export const eepromMayAnswerAt = (settings: EepromSettings): number[] =>
  pointerBytesOf(settings.part) === 1 && !settings.addressPins ? EEPROM_ADDRESSES : eepromAddresses(settings);

/** A plain 24Cxx, which the product's other data share. It has no lock. */
export class Eeprom implements Store {
  private readonly name: Phrase;
  private readonly pageBytes: number;

  constructor(
    private readonly bus: I2cBus,
    private readonly settings: EepromSettings,
    private readonly clock: Clock,
  ) {
    this.name = partAt(settings.part.toUpperCase(), Number(settings.address));
    this.pageBytes = PARTS[settings.part].pageBytes;
  }

  read(count: number = eepromCapacity(this.settings), from: number = 0): Promise<Uint8Array> {
    const first = this.settings.offset + from;
    return this.readAt(first, Math.min(count, PARTS[this.settings.part].bytes - first));
  }

  async write(bytes: Uint8Array, _before?: BeforeWriting, from: number = 0): Promise<void> {
    const first = this.settings.offset + from;
    const { name } = this;
    if (first + bytes.length > PARTS[this.settings.part].bytes)
      throw new SpokenError('store', phrase('store.bytesDoNot', { count: bytes.length, name }));
    for (const [at, piece] of this.split(first, bytes, this.pageBytes)) await this.writeGuarded(at, piece);
  }

  async isLocked(): Promise<boolean> {
    return false;
  }

  /**
   * One flipped bit in the address would put the bytes over the product's other data. So each page where they could land is
   * read first, and is put back if they turn out to have gone astray.
   */
  private async writeGuarded(at: number, piece: Uint8Array): Promise<void> {
    const { pageBytes, name } = this;
    const page = at - (at % pageBytes);
    const kept = new Map([[page, await this.readAt(page, pageBytes)]]);
    if (
      sameBytes(kept.get(page)?.subarray(at - page, at - page + piece.length) ?? piece, piece) &&
      (await this.holds(at, piece))
    )
      return;
    for (let bit = pageBytes; bit < PARTS[this.settings.part].bytes; bit *= 2)
      kept.set(page ^ bit, await this.readAt(page ^ bit, pageBytes));
    await this.writeAt(at, piece);
    if (await this.holds(at, piece)) return;

    let moved = false;
    for (const [start, bytes] of kept) {
      if (await this.holds(start, bytes)) continue;
      moved = true;
      await this.writeAt(start, bytes);
    }
    // Some makers' parts acknowledge every byte while they are protected.
    if (!moved) throw new SpokenError('store', phrase('store.didNotTake', { name }));
    throw new SpokenError('read-back', phrase('store.writeWentAstray', { name }));
  }

  /** One bad read must not start a repair. */
  private async holds(at: number, bytes: Uint8Array): Promise<boolean> {
    const look = async (): Promise<boolean> => sameBytes(await this.readAt(at, bytes.length), bytes);
    return (await look()) || look();
  }

  private async readAt(first: number, count: number): Promise<Uint8Array> {
    await this.untilReady();
    const bytes = new Uint8Array(count);
    for (const [at, piece] of this.split(first, bytes, 256))
      piece.set(await this.bus.read(...this.placeOf(at), piece.length));
    return bytes;
  }

  private async writeAt(first: number, bytes: Uint8Array): Promise<void> {
    for (const [at, piece] of this.split(first, bytes, this.pageBytes)) {
      const [address, pointer] = this.placeOf(at);
      await writeEeprom(this.bus, address, [...pointer, ...piece], this.name);
      await this.untilReady();
    }
  }

  /** A write that crossed the end of a page would wrap round onto its start. */
  private *split(first: number, bytes: Uint8Array, boundary: number): Generator<[at: number, piece: Uint8Array]> {
    for (let done = 0; done < bytes.length;) {
      const size = Math.min(boundary - ((first + done) % boundary), this.bus.mostBytes);
      yield [first + done, bytes.subarray(done, (done += size))];
    }
  }

  private placeOf(at: number): [address: number, pointer: number[]] {
    const wide = pointerBytesOf(this.settings.part) === 2;
    return [
      Number(this.settings.address) + (at >> (wide ? 16 : 8)),
      wide ? [(at >> 8) & 0xff, at & 0xff] : [at & 0xff],
    ];
  }

  private untilReady(): Promise<void> {
    return untilEepromReady(this.bus, Number(this.settings.address), this.name, this.clock);
  }
}
