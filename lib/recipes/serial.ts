import { MAX_SERIAL_BYTES } from '../calibration/block';
import type { PlumblineError } from '../core/errors';
import { phrase, type Key, type Value, type Values } from '../core/phrase';
import { SpokenError } from '../core/spoken';

export const SERIAL_CHARACTERS = /^[A-Za-z0-9._:/+=@#-]*$/;

export interface SerialRule {
  prefix: string;
  minLength: number;
  maxLength: number;
}
export const ANY_SERIAL: SerialRule = { prefix: '', minLength: 1, maxLength: MAX_SERIAL_BYTES };

function describe(character: string): Value {
  if (character === ' ') return phrase('scan.space');
  const code = `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
  return /[\p{C}\p{Z}]/u.test(character) ? phrase('scan.invisibleCharacter', { code }) : `"${character}"`;
}

/** The serial in what was scanned, without the white space that scanners add; or a refusal that says what is wrong. */
export function parseSerial(scanned: string, { prefix, minLength, maxLength }: SerialRule = ANY_SERIAL): string {
  const serial = scanned.trim();
  const refuse = (text: Key, values?: Values): PlumblineError =>
    new SpokenError('bad-input', phrase(text, { n: serial.length, ...values }));
  if (serial === '') throw refuse('scan.serialEmptyScan');
  if (serial.length > maxLength) throw refuse('scan.serialCharactersMost', { m: maxLength });
  const stray = [...serial].find((character) => !SERIAL_CHARACTERS.test(character));
  if (stray)
    throw refuse('scan.serialHoldsOnly', {
      what: describe(stray),
    });
  if (!/[A-Za-z0-9]/.test(serial)) throw refuse('scan.serialNoLetter');
  if (serial.length < minLength) throw refuse('scan.serialCharactersLeast', { m: minLength });
  if (!serial.startsWith(prefix)) throw refuse('scan.serialMustStart', { prefix });
  return serial;
}
