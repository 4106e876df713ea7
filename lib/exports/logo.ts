import { inflateSync } from 'node:zlib';
import crc32 from 'crc/calculators/crc32';
import { PlumblineError } from '../core/errors';

const MOST_LOGO_PIXELS = 2000;

/** A picture that the PDF library cannot read would spoil every certificate. */
export async function requirePrintable(logo: string): Promise<void> {
  const { default: Document } = await import('pdfkit');
  try {
    const bytes = Buffer.from(logo.slice(logo.indexOf(',')), 'base64');
    // The library unpacks a PNG later, where a fault in it could not be caught.
    if (logo.startsWith('data:image/png')) requireWholePng(bytes);
    new Document().image(bytes);
  } catch {
    throw new PlumblineError(
      'bad-input',
      `The logo cannot be read. Save it as a PNG or JPEG of up to ${MOST_LOGO_PIXELS} pixels each way.`,
    );
  }
}

function requireWholePng(bytes: Buffer): void {
  const parts: Buffer[] = [];
  for (let at = 8; at < bytes.length; at += 12 + bytes.readUInt32BE(at)) {
    const end = at + 8 + bytes.readUInt32BE(at);
    if (crc32(bytes.subarray(at + 4, end)) >>> 0 !== bytes.readUInt32BE(end)) throw new Error('Damaged');
    if (bytes.toString('latin1', at + 4, at + 8) === 'IDAT') parts.push(bytes.subarray(at + 8, end));
  }
  if (Math.max(bytes.readUInt32BE(16), bytes.readUInt32BE(20)) > MOST_LOGO_PIXELS) throw new Error('Too large');
  inflateSync(Buffer.concat(parts), { maxOutputLength: 9 * MOST_LOGO_PIXELS ** 2 });
}
