import type { Database } from '../records/database';
import type { RunFilter } from '../records/filter';
import { blockCaveat, toBlock } from './block';
import { toCHeader } from './c-header';
import { toCertificates } from './certificate';
import { toCsv, toSamplesCsv } from './csv';
import { toJson } from './json';
import type { FormatName } from './names';
import { toOpenHtf } from './openhtf';
import { toXlsx } from './xlsx';

export interface Format {
  extension: string;
  mediaType: string;
  /** Any refusal comes before the first piece. */
  write(database: Database, filter: RunFilter, options?: { compact?: boolean }): AsyncGenerator<string | Uint8Array>;
  /** What must be said beside a file that has no room for it. */
  caveat?: typeof blockCaveat;
}

const CSV = { extension: 'csv', mediaType: 'text/csv; charset=utf-8' };

export const FORMATS: Record<FormatName, Format> = {
  csv: { ...CSV, write: toCsv },
  xlsx: {
    extension: 'xlsx',
    mediaType: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
    write: toXlsx,
  },
  json: { extension: 'json', mediaType: 'application/json', write: toJson },
  openhtf: { extension: 'jsonl', mediaType: 'application/x-ndjson', write: toOpenHtf },
  samples: { ...CSV, extension: 'samples.csv', write: toSamplesCsv },
  c: { extension: 'h', mediaType: 'text/plain; charset=utf-8', write: toCHeader },
  block: { extension: 'bin', mediaType: 'application/octet-stream', write: toBlock, caveat: blockCaveat },
  pdf: { extension: 'pdf', mediaType: 'application/pdf', write: toCertificates },
};

/** Holds nothing that a header, a shell or a file system would take for more than a name. */
export function fileName(format: FormatName, { serial, lot, run }: RunFilter, tag?: string): string {
  const subject = (serial?.length === 1 ? serial[0] : (lot ?? run)) ?? 'runs';
  return `plumbline-${subject.replace(/[^\w-]/g, '_')}${tag ? `-${tag.toUpperCase()}` : ''}.${FORMATS[format].extension}`;
}
