import { z } from 'zod';
import { AXES } from '../maths/vector';
import { OFFSET_AT } from '../models';

// A firmware's own struct, in place of the block. docs/stores.md explains each field.

const MOST_FIELDS = 64;
const MOST_LAYOUT_BYTES = 1024;

export const FIELD_TYPES = {
  u8: { bytes: 1, c: 'uint8_t' },
  i8: { bytes: 1, c: 'int8_t' },
  u16: { bytes: 2, c: 'uint16_t' },
  i16: { bytes: 2, c: 'int16_t' },
  u32: { bytes: 4, c: 'uint32_t' },
  i32: { bytes: 4, c: 'int32_t' },
  f32: { bytes: 4, c: 'float' },
  f64: { bytes: 8, c: 'double' },
  char: { bytes: 1, c: 'char' },
};
export type FieldType = keyof typeof FIELD_TYPES;

/** The types that each may have. */
const CHECKSUM_TYPES = {
  crc32: ['u32'],
  'crc16-ccitt': ['u16'],
  'crc16-modbus': ['u16'],
  crc8: ['u8'],
  sum: ['u8', 'u16', 'u32'],
  xor: ['u8'],
};
export type ChecksumName = keyof typeof CHECKSUM_TYPES;

const C_WORDS =
  /^(auto|bool|break|case|char|const|continue|default|do|double|else|enum|extern|float|for|goto|if|inline|int|long|register|restrict|return|short|signed|sizeof|static|struct|switch|typedef|union|unsigned|void|volatile|while|u?int\d+_t)$/;
const cName = z
  .string()
  .regex(/^[A-Za-z][A-Za-z0-9_]{0,47}$/, 'must be a name that C allows, of up to 48 characters')
  .refine((name) => !C_WORDS.test(name), 'is a word that C keeps for itself');
const numberType = z.enum(['u8', 'i8', 'u16', 'i16', 'u32', 'i32', 'f32', 'f64']);
const unit = z.enum(['counts', 'g', 'mg', 'm/s2']);

const fieldSchema = z.discriminatedUnion('holds', [
  z.strictObject({
    name: cName,
    type: numberType,
    holds: z.enum(['matrix', 'matrix-by-column', 'gains', 'offset', 'bias']),
    axis: z.enum(AXES).optional().describe("Only this axis's value, or this row or column of the matrix."),
    scale: z
      .number()
      .refine((value) => value !== 0, 'must not be 0')
      .default(1)
      .describe('What is stored for a value of 1: 16384 for Q14.'),
    set: z.int().min(0).max(2).default(0).describe('In a thermal recipe, the power of (T - 25 °C) that it multiplies.'),
  }),
  z.strictObject({
    name: cName,
    type: numberType,
    holds: z.literal('constant'),
    value: z.number(),
    count: z.int().min(1).max(256).default(1),
  }),
  z.strictObject({ name: cName, type: z.literal('char'), holds: z.literal('serial'), count: z.int().min(1).max(64) }),
  z.strictObject({
    name: cName,
    type: numberType,
    holds: z.enum(Object.keys(CHECKSUM_TYPES) as [ChecksumName, ...ChecksumName[]]),
    from: z.int().min(0).default(0).describe('The first byte that it covers. It covers all from there up to itself.'),
  }),
]);
export type LayoutField = z.infer<typeof fieldSchema>;
export type ValueField = Extract<LayoutField, { scale: number }>;

const layoutShape = z.strictObject({
  name: cName.describe('Of the struct.'),
  byteOrder: z.enum(['little', 'big']),
  readingUnit: unit.describe('What the firmware feeds in. All but counts are by the nominal scale.'),
  resultUnit: unit,
  resultAxes: z.enum(['chip', 'frame']).describe("The chip's own, as the reading has them, or the recipe's frame."),
  fields: z.array(fieldSchema).min(1).max(MOST_FIELDS),
});
export type ByteLayout = z.infer<typeof layoutShape>;

/** Where each number of a field lies among the twelve of its set: the matrix row by row, then the offset or the bias. */
export function slotsOf({ holds, axis }: ValueField): number[] {
  const axes = axis ? [AXES.indexOf(axis)] : [0, 1, 2];
  if (holds === 'gains') return axes.map((i) => 4 * i);
  if (holds === 'offset' || holds === 'bias') return axes.map((i) => OFFSET_AT + i);
  return axes.flatMap((i) => [0, 1, 2].map((j) => (holds === 'matrix' ? 3 * i + j : 3 * j + i)));
}

export const valueFieldsOf = ({ fields }: ByteLayout): ValueField[] => fields.filter((field) => 'scale' in field);

export const countOf = (field: LayoutField): number =>
  'scale' in field ? slotsOf(field).length : 'count' in field ? field.count : 1;

/** Fields follow each other with no gap. */
export function placed({ fields }: ByteLayout): { field: LayoutField; at: number; end: number }[] {
  let end = 0;
  return fields.map((field) => ({ field, at: end, end: (end += countOf(field) * FIELD_TYPES[field.type].bytes) }));
}

export const layoutSize = (layout: ByteLayout): number => placed(layout).at(-1)?.end ?? 0;

export const hasBias = (layout: ByteLayout): boolean => valueFieldsOf(layout).some(({ holds }) => holds === 'bias');

/** The least and the most that a type holds. */
export function reachOf(type: FieldType): [number, number] {
  if (type.startsWith('f')) return type === 'f32' ? [-3.4e38, 3.4e38] : [-Number.MAX_VALUE, Number.MAX_VALUE];
  const span = 256 ** FIELD_TYPES[type].bytes;
  return type.startsWith('i') ? [-span / 2, span / 2 - 1] : [0, span - 1];
}

function* fieldFlaws(layout: ByteLayout): Generator<[path: (string | number)[], cure: string]> {
  const taken = new Set<string>();
  for (const [i, { field, at }] of placed(layout).entries()) {
    const [least, most] = reachOf(field.type);
    if (layout.fields.slice(0, i).some(({ name }) => name === field.name)) yield [[i, 'name'], 'is used twice'];
    if (
      'value' in field &&
      (field.value < least || field.value > most || !(field.type.startsWith('f') || Number.isInteger(field.value)))
    )
      yield [[i, 'value'], `does not fit ${field.type}`];
    if ('from' in field && !CHECKSUM_TYPES[field.holds].includes(field.type))
      yield [[i, 'type'], `must be ${CHECKSUM_TYPES[field.holds].join(' or ')} for ${field.holds}`];
    if ('from' in field && field.from >= at)
      yield [[i, 'from'], 'leaves it nothing to cover. A checksum follows its bytes'];
    if (!('scale' in field)) continue;
    const slots = slotsOf(field).map((slot) => `${field.set} ${slot}`);
    if (slots.some((slot) => taken.has(slot))) yield [[i, 'holds'], 'repeats a value that an earlier field holds'];
    for (const slot of slots) taken.add(slot);
  }
  if (![9, 10, 11].every((slot) => taken.has(`0 ${slot}`))) yield [[], 'need an offset or a bias for each axis'];
  if (hasBias(layout) && valueFieldsOf(layout).some(({ holds, set }) => holds === 'offset' || set > 0))
    yield [[], 'a bias goes with neither an offset nor thermal sets. Use "offset" throughout'];
  if (layoutSize(layout) > MOST_LAYOUT_BYTES) yield [[], `take more than ${MOST_LAYOUT_BYTES} bytes`];
}

export const layoutSchema = layoutShape.superRefine(
  (layout, context) => {
    for (const [path, message] of fieldFlaws(layout))
      context.addIssue({ code: 'custom', path: ['fields', ...path], message });
  },
  { when: ({ issues }) => issues.length === 0 },
);
