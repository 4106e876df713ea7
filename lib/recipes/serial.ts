import { MAX_SERIAL_BYTES } from '../calibration/block';
import { PlumblineError } from '../errors';
import { say, type Text } from '../language/say';

export const SERIAL_CHARACTERS = /^[A-Za-z0-9._:/+=@#-]*$/;

export interface SerialRule {
  prefix: string;
  minLength: number;
  maxLength: number;
}
export const ANY_SERIAL: SerialRule = { prefix: '', minLength: 1, maxLength: MAX_SERIAL_BYTES };

function describe(character: string): string {
  if (character === ' ') return say('a space');
  const code = `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
  return /[\p{C}\p{Z}]/u.test(character) ? say('the invisible character {code}', { code }) : `"${character}"`;
}

/** The serial in what was scanned, without the white space that scanners add; or a refusal that says what is wrong. */
export function parseSerial(scanned: string, { prefix, minLength, maxLength }: SerialRule = ANY_SERIAL): string {
  const serial = scanned.trim();
  const refuse = (text: Text, values?: object): PlumblineError =>
    new PlumblineError('bad-input', say(text, { n: serial.length, ...values }));
  if (serial === '') throw refuse('The serial is empty. Scan the label on the unit.');
  if (serial.length > maxLength) throw refuse('The serial has {n} characters; the most is {m}.', { m: maxLength });
  const stray = [...serial].find((character) => !SERIAL_CHARACTERS.test(character));
  if (stray)
    throw refuse('The serial holds {what}. Only letters, digits and . _ : / + = @ # - are allowed.', {
      what: describe(stray),
    });
  if (!/[A-Za-z0-9]/.test(serial)) throw refuse('The serial has no letter or digit.');
  if (serial.length < minLength) throw refuse('The serial has {n} characters; the least is {m}.', { m: minLength });
  if (!serial.startsWith(prefix))
    throw refuse('The serial must start with {prefix}. Is this the right label?', { prefix });
  return serial;
}
