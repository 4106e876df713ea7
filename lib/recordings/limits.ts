import { PlumblineError } from '../core/errors';

const MIB = 2 ** 20;

export const MAX_FILE_BYTES = 1024 * MIB;
export const MAX_ROWS = 10_000_000;
export const MAX_POSES = 50_000;
export const MAX_FILES = 1000;
export const MAX_LINE_CHARACTERS = 65_536;
/** A workbook cannot be read in pieces, so it is held to less: about 200,000 rows of four columns. */
export const MAX_WORKBOOK_BYTES = 40 * MIB;
/** The station's own process reads an upload, and must stay quick for the units in its sockets. */
export const MAX_UPLOAD_BYTES = 64 * MIB;

export const tooLarge = (what: string, limitBytes: number, advice: string = ''): PlumblineError =>
  new PlumblineError('too-large', `${what} is over the limit of ${limitBytes / MIB} MiB. ${advice}`.trim());

export const badLine = (line: number, reason: string): PlumblineError =>
  new PlumblineError('bad-input', `Line ${line}: ${reason}.`);

/** A user's text, made short and printable for a message. */
export const quote = (text: string): string =>
  `"${text.slice(0, 40).replace(/\p{C}/gu, '\ufffd')}${text.length > 40 ? '…' : ''}"`;

export const tooManyRows = (): PlumblineError =>
  new PlumblineError('too-large', `The file is over the limit of ${MAX_ROWS.toLocaleString('en')} rows.`);

export const tooManyPoses = (): PlumblineError =>
  new PlumblineError('too-large', `The file is over the limit of ${MAX_POSES} poses.`);
