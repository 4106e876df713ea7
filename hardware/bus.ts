import { z } from 'zod';
import type { PlumblineError } from '@/lib/core/errors';
import { phrase, type Phrase } from '@/lib/core/phrase';
import { SpokenError } from '@/lib/core/spoken';

/** An I²C bus with 7-bit addresses. Each call is one whole transaction, and has a deadline. */
export interface I2cBus {
  /** The most data that one transaction carries, after a pointer of up to two bytes. */
  readonly mostBytes: number;
  /** Throws `no-answer` if the address or the data is not acknowledged. */
  write(address: number, bytes: ArrayLike<number>): Promise<void>;
  /** Writes `pointer`, then reads from there. Throws `no-answer` like `write`. */
  read(address: number, pointer: ArrayLike<number>, count: number): Promise<Uint8Array>;
  /** The quickest register read that the adapter has. An absent part may read as FF and raise nothing. */
  readFast(address: number, register: number, count: number): Promise<Uint8Array>;
  /** Whether anything acknowledges the address. */
  probe(address: number): Promise<boolean>;
  /** Whether the part acknowledges the last of `bytes`. The write is cancelled, so nothing changes. */
  wouldAccept(address: number, bytes: ArrayLike<number>): Promise<boolean>;
}

export const hex = (value: number, digits: number = 2): string =>
  `0x${value.toString(16).toUpperCase().padStart(digits, '0')}`;

/** JSON has no hexadecimal numbers, and data sheets have nothing else, so files hold addresses as text. */
export function addressSchema(allowed: number[]): z.ZodType<string> {
  return z.string().refine((text) => /^0x[0-9a-f]{2}$/i.test(text) && allowed.includes(Number(text)), {
    error: `must be one of ${allowed.map((address) => hex(address)).join(', ')}`,
  });
}

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export const sameBytes = (a: Uint8Array, b: Uint8Array): boolean =>
  a.length === b.length && a.every((byte, i) => byte === b[i]);

/**
 * Reserved by the I²C specification, so no part answers it. An I3C part takes an address that is one bit from its broadcast,
 * 0x7E, for a fault on the bus and stops listening, so this is two bits from it.
 */
export const NOBODY = 0x7d;

export const partAt = (part: string, address: number): Phrase => phrase('bus.at', { part, address: hex(address) });

export const absent = (address: number): PlumblineError =>
  new SpokenError('no-answer', phrase('bus.nothingAnswers', { address: hex(address) }));

export const refused = (address: number): PlumblineError =>
  new SpokenError('no-answer', phrase('bus.partRefusedData', { address: hex(address) }));

export const heldLow = (): PlumblineError => new SpokenError('bus', phrase('bus.i2cBusHeld'));

export const stuck = (): PlumblineError => new SpokenError('bus', phrase('bus.i2cBusStuck'));
