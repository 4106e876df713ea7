import { parse } from 'csv-parse/sync';
import { FORMATS } from '../lib/exports/formats';
import { runFilterSchema } from '../lib/records/filter';

export async function exportOf(database, format, filter) {
  const pieces = [];
  for await (const piece of FORMATS[format].write(database, runFilterSchema.parse(filter)))
    pieces.push(Buffer.from(piece));
  return Buffer.concat(pieces);
}

export const csvOf = async (...what) => parse(await exportOf(...what), { columns: true });
