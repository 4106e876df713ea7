import crc32 from 'crc/calculators/crc32';
import { PlumblineError } from '../core/errors';
import { calibrationSchema, type Calibration } from './calibration';
import type { Frame } from './frames';
import { vec3 } from './maths/vector';
import { setSize, type ModelName } from './models';
import { setCount, type Thermal, type ThermalKind } from './thermal';

// docs/block-format.md specifies these bytes. Locked units hold them for ever: add codes and versions, never change one.

const BLOCK_VERSION = 1;
export const MAX_SERIAL_BYTES = 32;
const MAGIC = [0x50, 0x4c]; // "PL"
const MODEL_CODES: ModelName[] = [
  'offset3',
  'linear6',
  'linear12',
  'cubic15',
  'sphere4',
  'ellipsoid7',
  'ellipsoid10',
  'planar6',
];
const FRAME_CODES: Frame[] = ['ned', 'android', 'windows'];
const THERMAL_CODES: (ThermalKind | undefined)[] = [undefined, 'linear', 'piecewise', 'quadratic'];

const AT = { version: 2, model: 3, frame: 4, thermal: 5, sets: 6, serialBytes: 7, axes: 8, reserved: 11 };
const HEADER_BYTES = 12;
const FLOAT_BYTES = 4;
const CRC_BYTES = 4;
/** perG, gravity and the three zeros. */
const SCALING_FLOATS = 5;

export interface Block {
  serial: string;
  calibration: Calibration;
  bytes: Uint8Array;
}

type ThermalShape = Pick<Thermal, 'kind' | 'knotsC'> | null;

function floatCount(model: ModelName, thermal: ThermalShape): number {
  return SCALING_FLOATS + (thermal ? 2 + thermal.knotsC.length : 0) + setSize(model) * setCount(thermal);
}

/** Always even, so that a store of 16-bit words takes it whole. */
export function blockSize(model: ModelName, thermal: ThermalShape, serialBytes: number): number {
  return HEADER_BYTES + FLOAT_BYTES * floatCount(model, thermal) + serialBytes + (serialBytes % 2) + CRC_BYTES;
}

const checksum = (bytes: Uint8Array): number => crc32(bytes) >>> 0;
const refuse = (reason: string): PlumblineError => new PlumblineError('bad-block', `The block ${reason}.`);
const isSerial = (text: string): boolean => /^[\x20-\x7e]+$/.test(text) && text.length <= MAX_SERIAL_BYTES;

export function encodeBlock(serial: string, calibration: Calibration): Uint8Array {
  const { model, frame, thermal, scaling, coefficients, gravityMPerS2 } = calibration;
  const range = thermal ? [thermal.minC, thermal.maxC, ...thermal.knotsC] : [];
  const floats = [scaling.perG, gravityMPerS2, ...scaling.zero, ...range, ...coefficients];
  if (!isSerial(serial)) throw refuse(`takes a serial of 1 to ${MAX_SERIAL_BYTES} ASCII characters`);
  if (floats.length !== floatCount(model, thermal)) throw refuse('was given the wrong number of coefficients');
  if (!floats.every((value) => Number.isFinite(Math.fround(value)))) throw refuse('takes finite numbers only');

  const bytes = new Uint8Array(blockSize(model, thermal, serial.length));
  const view = new DataView(bytes.buffer);
  bytes.set(MAGIC);
  bytes[AT.version] = BLOCK_VERSION;
  bytes[AT.model] = MODEL_CODES.indexOf(model);
  bytes[AT.frame] = FRAME_CODES.indexOf(frame);
  bytes[AT.thermal] = THERMAL_CODES.indexOf(thermal?.kind);
  bytes[AT.sets] = setCount(thermal);
  bytes[AT.serialBytes] = serial.length;
  bytes.set(scaling.axes, AT.axes);
  floats.forEach((value, i) => view.setFloat32(HEADER_BYTES + FLOAT_BYTES * i, value, true));
  bytes.set(new TextEncoder().encode(serial), HEADER_BYTES + FLOAT_BYTES * floats.length);
  view.setUint32(bytes.length - CRC_BYTES, checksum(bytes.subarray(0, -CRC_BYTES)), true);
  return bytes;
}

/** Decodes the block at the start of `memory`, ignoring what follows it. Throws `bad-block` unless it is whole. */
export function decodeBlock(memory: Uint8Array): Block {
  if (memory.length < HEADER_BYTES || MAGIC.some((byte, i) => memory[i] !== byte)) throw refuse('is missing');
  if (memory[AT.version] !== BLOCK_VERSION) throw refuse(`has version ${memory[AT.version]}, which is unknown`);
  const model = MODEL_CODES[memory[AT.model]];
  const frame = FRAME_CODES[memory[AT.frame]];
  if (!model || !frame || memory[AT.thermal] >= THERMAL_CODES.length) throw refuse('has an unknown model or frame');

  const kind = THERMAL_CODES[memory[AT.thermal]];
  const knotCount = kind === 'piecewise' ? memory[AT.sets] : 0;
  const shape = kind ? { kind, knotsC: new Array<number>(knotCount).fill(0) } : null;
  const size = blockSize(model, shape, memory[AT.serialBytes]);
  if (memory.length < size) throw refuse('is cut short');
  const bytes = Uint8Array.from(memory.subarray(0, size));
  const view = new DataView(bytes.buffer);
  if (view.getUint32(size - CRC_BYTES, true) !== checksum(bytes.subarray(0, -CRC_BYTES))) throw refuse('fails its CRC');

  const count = floatCount(model, shape);
  const floats = Array.from({ length: count }, (_, i) => view.getFloat32(HEADER_BYTES + FLOAT_BYTES * i, true));
  const [perG, gravityMPerS2, ...zero] = floats.splice(0, SCALING_FLOATS);
  const [minC, maxC, ...knotsC] = floats.splice(0, kind ? 2 + knotCount : 0);
  const calibration = calibrationSchema.safeParse({
    model,
    scaling: { zero, perG, axes: vec3((axis) => view.getInt8(AT.axes + axis)) },
    frame,
    thermal: kind ? { kind, minC, maxC, knotsC } : null,
    coefficients: floats,
    gravityMPerS2,
  });
  const serialAt = HEADER_BYTES + FLOAT_BYTES * count;
  const serial = String.fromCharCode(...bytes.subarray(serialAt, serialAt + bytes[AT.serialBytes]));
  const spare = [bytes[AT.reserved], ...bytes.subarray(serialAt + serial.length, -CRC_BYTES)];
  if (
    !calibration.success ||
    !isSerial(serial) ||
    bytes[AT.sets] !== setCount(shape) ||
    spare.some((byte) => byte !== 0)
  ) {
    throw refuse('holds values that are not valid');
  }
  return { serial, calibration: calibration.data, bytes };
}

/** The block in a unit's memory; null if the memory is blank, half written or holds something else. */
export function findBlock(memory: Uint8Array): Block | null {
  try {
    return decodeBlock(memory);
  } catch {
    return null;
  }
}
