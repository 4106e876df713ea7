import { inflateRawSync } from 'node:zlib';
import type { CellValue } from 'exceljs';
import { isPlumblineError, PlumblineError } from '../../core/errors';
import { MAX_WORKBOOK_BYTES, tooLarge } from '../limits';
import { withoutEmptyEnd, type Row } from './cells';
import { isNumber } from './numbers';

const ZIP = { directoryEnd: Buffer.from('PK\x05\x06', 'latin1'), entry: 0x02014b50, deflated: 8 };

export const isZip = (head: Uint8Array): boolean =>
  head[0] === 0x50 && head[1] === 0x4b && head[2] === 3 && head[3] === 4;

const overLimit = (): PlumblineError => tooLarge('Unpacked, the workbook', MAX_WORKBOOK_BYTES, 'Save it as CSV.');

/** Unpacks each part against the limit, because the sizes that a zip declares may be false. */
function requireModestSize(zip: Buffer): void {
  let room = MAX_WORKBOOK_BYTES;
  let at = zip.readUInt32LE(zip.lastIndexOf(ZIP.directoryEnd) + 16);
  while (zip.readUInt32LE(at) === ZIP.entry) {
    const header = zip.readUInt32LE(at + 42);
    const start = header + 30 + zip.readUInt16LE(header + 26) + zip.readUInt16LE(header + 28);
    const packed = zip.subarray(start, start + zip.readUInt32LE(at + 20));
    try {
      room -= (
        zip.readUInt16LE(at + 10) === ZIP.deflated ? inflateRawSync(packed, { maxOutputLength: room + 1 }) : packed
      ).length;
    } catch (error) {
      throw error instanceof RangeError ? overLimit() : error;
    }
    if (room < 0) throw overLimit();
    at += 46 + zip.readUInt16LE(at + 28) + zip.readUInt16LE(at + 30) + zip.readUInt16LE(at + 32);
  }
}

function textOf(value: CellValue): string {
  if (value === null || value === undefined) return '';
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? '' : value.toISOString();
  if (typeof value !== 'object') return String(value).trim();
  if ('richText' in value)
    return value.richText
      .map(({ text }) => text)
      .join('')
      .trim();
  if ('error' in value) return value.error;
  return textOf('hyperlink' in value ? value.text : value.result);
}

/** The rows of the first visible sheet that holds a table of numbers. */
export async function readWorkbook(chunks: AsyncIterable<Uint8Array>, warn: (text: string) => void): Promise<Row[]> {
  const parts: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    if ((size += chunk.length) > MAX_WORKBOOK_BYTES) throw overLimit();
    parts.push(chunk);
  }
  const zip = Buffer.concat(parts);
  const workbook = new (await import('exceljs')).default.Workbook();
  try {
    requireModestSize(zip);
    await workbook.xlsx.load(Uint8Array.from(zip).buffer);
    if (workbook.worksheets.length === 0) throw new Error('No sheets');
  } catch (error) {
    if (isPlumblineError(error)) throw error;
    throw new PlumblineError('bad-input', 'The file is a zip archive, but not an xlsx workbook that can be read.');
  }

  const tables = workbook.worksheets
    .filter(({ state }) => state !== 'hidden' && state !== 'veryHidden')
    .map((sheet) => {
      const rows: Row[] = [];
      sheet.eachRow((row, line) =>
        rows.push({ line, cells: withoutEmptyEnd(Array.from((row.values as CellValue[]).slice(1), textOf)) }),
      );
      return { name: sheet.name, rows };
    })
    .filter(({ rows }) => rows.some(({ cells }) => cells.filter(isNumber).length >= 3));
  if (tables.length > 1) warn(`${tables.length} sheets hold numbers. Only the first, "${tables[0].name}", is read.`);
  return tables[0]?.rows ?? [];
}
