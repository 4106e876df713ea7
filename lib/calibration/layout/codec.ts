import crc16ccitt from 'crc/calculators/crc16ccitt';
import crc16modbus from 'crc/calculators/crc16modbus';
import crc32 from 'crc/calculators/crc32';
import crc8 from 'crc/calculators/crc8';
import { PlumblineError } from '../../core/errors';
import type { Calibration } from '../calibration';
import { sum } from '../maths/statistics';
import { IDENTITY_SET } from '../models';
import { setCount } from '../thermal';
import {
  countOf,
  FIELD_TYPES,
  layoutSize,
  placed,
  reachOf,
  slotsOf,
  type ByteLayout,
  type ChecksumName,
  type LayoutField,
} from './layout';
import { fromFirmware, toFirmware, unstoredNumbers } from './values';

const CHECKSUMS: Record<ChecksumName, (bytes: Uint8Array) => number> = {
  crc32: (bytes) => crc32(bytes) >>> 0,
  'crc16-ccitt': crc16ccitt,
  'crc16-modbus': crc16modbus,
  crc8,
  sum: (bytes) => sum([...bytes]),
  xor: (bytes) => bytes.reduce((all, byte) => all ^ byte, 0),
};

const ACCESS = {
  u8: 'Uint8',
  i8: 'Int8',
  u16: 'Uint16',
  i16: 'Int16',
  u32: 'Uint32',
  i32: 'Int32',
  f32: 'Float32',
  f64: 'Float64',
  char: 'Uint8',
} as const;
const SET_SIZE = IDENTITY_SET.length;

/** A value is beyond what its field can hold. */
export class DoesNotFit extends PlumblineError {
  constructor(
    readonly field: LayoutField,
    readonly value: number,
  ) {
    super('store', `${Number(value.toPrecision(6))} does not fit the ${field.type} of the field ${field.name}.`);
  }
}

/** The numbers of a constant or a checksum; null for any other field. */
function fixedNumbers(field: LayoutField, bytes: Uint8Array, at: number): number[] | null {
  if ('value' in field)
    return new Array<number>(field.count).fill(field.type === 'f32' ? Math.fround(field.value) : field.value);
  return 'from' in field
    ? [CHECKSUMS[field.holds](bytes.subarray(field.from, at)) % (reachOf(field.type)[1] + 1)]
    : null;
}

function numbersIn(layout: ByteLayout, bytes: Uint8Array, field: LayoutField, at: number): number[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return Array.from({ length: countOf(field) }, (_, i) =>
    view[`get${ACCESS[field.type]}`](at + i * FIELD_TYPES[field.type].bytes, layout.byteOrder === 'little'),
  );
}

export function encodeLayout(layout: ByteLayout, serial: string, calibration: Calibration): Uint8Array {
  const bytes = new Uint8Array(layoutSize(layout));
  const view = new DataView(bytes.buffer);
  const numbersOf = (field: LayoutField, at: number): number[] => {
    if (field.holds === 'serial') {
      if (serial.length > field.count) throw new DoesNotFit(field, serial.length);
      return [...serial].map((character) => character.charCodeAt(0));
    }
    if (!('scale' in field)) return fixedNumbers(field, bytes, at) ?? [];
    // A thermal run is judged at its first temperature too, when it has no slopes yet.
    const set = IDENTITY_SET.map((_, i) => calibration.coefficients[field.set * SET_SIZE + i] ?? 0);
    const numbers = toFirmware(layout, calibration, set);
    return slotsOf(field).map((slot) => field.scale * numbers[slot]);
  };
  for (const { field, at } of placed(layout)) {
    const [least, most] = reachOf(field.type);
    for (const [i, exact] of numbersOf(field, at).entries()) {
      const value = field.type.startsWith('f') ? exact : Math.round(exact);
      if (!(value >= least && value <= most)) throw new DoesNotFit(field, exact);
      view[`set${ACCESS[field.type]}`](at + i * FIELD_TYPES[field.type].bytes, value, layout.byteOrder === 'little');
    }
  }
  return bytes;
}

/** Null unless the memory's constants and checksums are right. Its serial is null if it has none. */
export function findStruct(layout: ByteLayout, memory: Uint8Array): { serial: string | null } | null {
  if (memory.length < layoutSize(layout)) return null;
  let serial: string | null = null;
  for (const { field, at } of placed(layout)) {
    const found = numbersIn(layout, memory, field, at);
    if (fixedNumbers(field, memory, at)?.some((value, i) => value !== found[i])) return null;
    if (field.holds === 'serial') serial = /^([!-~]+)\0*$/.exec(String.fromCharCode(...found))?.[1] ?? null;
  }
  return { serial };
}

/** The calibration that a firmware would apply. `like` gives what the bytes do not hold: the scaling, frame and thermal range. */
export function decodeLayout(layout: ByteLayout, memory: Uint8Array, like: Calibration): Calibration {
  if (!findStruct(layout, memory)) throw new PlumblineError('bad-block', 'The block has a wrong constant or checksum.');
  const sets = Array.from({ length: setCount(like.thermal) }, (_, set) => unstoredNumbers(layout, like, set));
  for (const { field, at } of placed(layout)) {
    if (!('scale' in field) || field.set >= sets.length) continue;
    const found = numbersIn(layout, memory, field, at);
    slotsOf(field).forEach((slot, i) => (sets[field.set][slot] = found[i] / field.scale));
  }
  return { ...like, model: 'linear12', coefficients: sets.flatMap((numbers) => fromFirmware(layout, like, numbers)) };
}
