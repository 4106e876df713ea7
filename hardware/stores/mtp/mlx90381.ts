import { z } from 'zod';
import type { Clock } from '@/lib/core/clock';
import { textSchema } from '@/lib/core/names';
import { phrase } from '@/lib/core/phrase';
import { SpokenError } from '@/lib/core/spoken';
import type { Pins } from '../../adapters/adapter';
import type { Sensor } from '../../sensors/sensor';
import { requireOwnId } from '../../unit-port';
import { inHex, type BeforeWriting, type Store } from '../store';
import { addressesFrom, bytesOf, KeyedMtp, mtpFields, wordsOf } from './keyed-mtp';

const SETTINGS = addressesFrom(0x0000, 6);
const CHIP_ID = addressesFrom(0x001a, 3);

const FIELD_NAMES = [
  'RG_X',
  'FG_X',
  'VOQ_OUT1',
  'RG_Y',
  'FG_Y',
  'VOQ_OUT2',
  'RG_Z',
  'FG_Z',
  'AXIS_CH1',
  'AXIS_CH2',
  'PLATEZ',
  'TC',
  'FILT',
] as const;
export type FieldName = (typeof FIELD_NAMES)[number];

interface Field {
  word: number;
  lowBit: number;
  /** How many codes it has. */
  size: number;
}

/** `02 11:8` is bits 11 to 8 of the word at 0x02. */
const PLACE = /^0([02468A]) (1[0-5]|\d):(1[0-5]|\d)$/;

function fieldAt(place: string): Field {
  const [, address = '0', high, low] = PLACE.exec(place) ?? [];
  return { word: parseInt(address, 16) / 2, lowBit: Number(low), size: 2 ** (Number(high) - Number(low) + 1) };
}
const maskOf = ({ lowBit, size }: Field): number => (size - 1) << lowBit;

const placeSchema = z
  .string()
  .refine((place) => fieldAt(place).size >= 2, 'must be a word from 00 to 0A and its bits, such as "02 11:8"');

export const mlx90381Schema = z.strictObject({
  part: z.literal('mlx90381'),
  ...mtpFields,
  mapConfirmedBy: textSchema(64).describe(
    'Who checked this map against the data sheet. A real rig refuses the recipe while it is blank.',
  ),
  map: z
    .strictObject(
      Object.fromEntries(FIELD_NAMES.map((name) => [name, placeSchema])) as Record<FieldName, typeof placeSchema>,
    )
    .superRefine((map, context) => {
      FIELD_NAMES.forEach((name, i) => {
        const field = fieldAt(map[name]);
        const other = FIELD_NAMES.slice(0, i).find(
          (one) => fieldAt(map[one]).word === field.word && maskOf(fieldAt(map[one])) & maskOf(field),
        );
        if (other) context.addIssue({ code: 'custom', path: [name], message: `overlaps ${other}` });
      });
    }),
});
export type Mlx90381Settings = z.infer<typeof mlx90381Schema>;

/**
 * The MLX90381. Its "block" is its six words of settings and then its three of chip id, which are only read: that binds
 * a record to one part, as the serial does in other blocks.
 */
export class Mlx90381 extends KeyedMtp implements Store, Omit<Sensor, 'read'> {
  /** It is known by its chip id, which is the same when it has been away and come back. */
  readonly showsSwaps = false;
  /** What the part held when it was identified. */
  delivered: { settings: number[]; chipId: number[] } = { settings: [], chipId: [] };
  private readonly places: Mlx90381Settings['map'];

  constructor(pins: Pins, settings: Mlx90381Settings, clock: Clock) {
    const fields = Object.values(settings.map).map(fieldAt);
    const used = (word: number): number =>
      fields.reduce((mask, field) => (field.word === word ? mask | maskOf(field) : mask), 0);
    super(pins, new Map(SETTINGS.map((address, word) => [address, used(word)])), settings, clock);
    this.places = settings.map;
  }

  async identify(): Promise<void> {
    const words = wordsOf(await this.read());
    const again = wordsOf(await this.read());
    // Fields that the trim leaves alone are written back from this, so one flipped bit here would be locked in.
    if (words.join() !== again.join()) throw new SpokenError('store', phrase('store.mlx90381GivesTwo'));
    this.delivered = { settings: words.slice(0, SETTINGS.length), chipId: words.slice(SETTINGS.length) };
  }

  /** Its outputs run whenever it is not being talked to. */
  async start(): Promise<void> {}

  /** The id that `identify` read. `requireUndisturbed` holds the part in the socket to it. */
  async chipId(): Promise<string> {
    return requireOwnId(inHex(bytesOf(this.delivered.chipId)));
  }

  async requireUndisturbed(): Promise<void> {
    if ((await this.readWords(CHIP_ID)).join() === this.delivered.chipId.join()) return;
    throw new SpokenError('unit-changed', phrase('store.chipIdChanged'));
  }

  async read(): Promise<Uint8Array> {
    return bytesOf(await this.readWords([...SETTINGS, ...CHIP_ID]));
  }

  write(bytes: Uint8Array, before: BeforeWriting): Promise<void> {
    const words = wordsOf(bytes);
    return this.writeWords(
      SETTINGS.map((address, i) => [address, words[i]]),
      before,
    );
  }

  codeCount(name: FieldName): number {
    return fieldAt(this.places[name]).size;
  }

  codeIn(settings: number[], name: FieldName): number {
    const { word, lowBit, size } = fieldAt(this.places[name]);
    return (settings[word] >> lowBit) % size;
  }

  withCode(settings: number[], name: FieldName, code: number): number[] {
    const field = fieldAt(this.places[name]);
    return settings.with(
      field.word,
      (settings[field.word] & ~maskOf(field)) | ((code << field.lowBit) & maskOf(field)),
    );
  }
}
