import fs from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { z } from 'zod';
import { isPlumblineError, messageOf, parseOrRefuse, PlumblineError } from '@/lib/core/errors';
import { requireShallow } from '@/lib/json';
import { MAX_FILE_BYTES, tooLarge } from '@/lib/recordings/limits';
import type { Tables } from '@/lib/recordings/reading/files';
import { recordingsAmong } from '@/lib/recordings/reading/folder';
import { decodeText } from '@/lib/recordings/reading/lines';
import { openTable, type Table } from '@/lib/recordings/reading/table';

const MAX_SMALL_FILE_BYTES = 8 * 2 ** 20;
const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'there is no such folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  ENOSPC: 'the disk is full',
  EROFS: 'the disk is read-only',
};

function explain(error: unknown, verb: string, file: string): unknown {
  const { code, syscall } = error as NodeJS.ErrnoException;
  if (!syscall || !code || code === 'EPIPE') return error;
  return new PlumblineError('bad-input', `Cannot ${verb} ${file}: ${REASONS[code] ?? messageOf(error)}.`);
}

export async function* chunksOf(file: string, limitBytes: number): AsyncGenerator<Uint8Array> {
  try {
    if (fs.statSync(file).size > limitBytes) throw tooLarge(file, limitBytes);
    let size = 0;
    for await (const chunk of fs.createReadStream(file) as AsyncIterable<Buffer>) {
      if ((size += chunk.length) > limitBytes) throw tooLarge(file, limitBytes);
      yield chunk;
    }
  } catch (error) {
    throw explain(error, 'read', file);
  }
}

export const openRecording = (file: string): Promise<Table> => openTable(chunksOf(file, MAX_FILE_BYTES));

/** Each file that is named, and the recordings in each folder that is. */
export function filesIn(given: string[]): string[] {
  return given.flatMap((one) => {
    try {
      if (!fs.statSync(one).isDirectory()) return [one];
      const names = fs
        .readdirSync(one)
        .filter((name) => fs.statSync(path.join(one, name), { throwIfNoEntry: false })?.isFile());
      const found = recordingsAmong(names).map((name) => path.join(one, name));
      if (found.length === 0) throw new PlumblineError('bad-input', `The folder ${one} holds no recording.`);
      return found;
    } catch (error) {
      throw explain(error, 'read', one);
    }
  });
}

export async function openRecordings(files: string[]): Promise<Tables> {
  if (files.length === 1) return openRecording(files[0]);
  return files.map((file) => ({ name: path.basename(file), open: () => openRecording(file) }));
}

export async function readSmallFile(file: string): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of chunksOf(file, MAX_SMALL_FILE_BYTES)) chunks.push(chunk);
  return Buffer.concat(chunks);
}

export function parseJson(bytes: Uint8Array, what: string): unknown {
  let text = '';
  let parsed: unknown;
  try {
    parsed = JSON.parse((text = decodeText(bytes)));
  } catch (error) {
    if (isPlumblineError(error)) throw new PlumblineError('bad-input', `${what} is not JSON, nor any text.`);
    const [, reason = messageOf(error), position] =
      /^(.*?)(?: in JSON)? at position (\d+)/.exec(messageOf(error)) ?? [];
    const where = position ? `, on line ${text.slice(0, Number(position)).split('\n').length}` : '';
    throw new PlumblineError('bad-input', `${what} is not valid JSON${where}: ${reason.replace(/\s+/g, ' ')}`);
  }
  return requireShallow(parsed, what);
}

export async function readJsonFile<T>(file: string, schema: z.ZodType<T>, kind: string): Promise<T> {
  const what = `The ${kind} file ${file}`;
  return parseOrRefuse(schema, parseJson(await readSmallFile(file), what), what);
}

export function requireDistinct(input: string, output: string | undefined): void {
  const [a, b] = [input, output].map((file) =>
    file && fs.existsSync(file) ? fs.statSync(file, { bigint: true }) : null,
  );
  if (a?.isFile() && b && a.ino === b.ino && a.dev === b.dev) {
    throw new PlumblineError('bad-input', `--out would overwrite ${input}, which is being read.`);
  }
}

export async function* untilStopped<T>(pieces: AsyncIterable<T>, stop: AbortSignal): AsyncGenerator<T> {
  for await (const piece of pieces) {
    if (stop.aborted) throw new PlumblineError('aborted', 'It was stopped before its end.');
    yield piece;
  }
}

type Pieces = AsyncIterable<string | Uint8Array> | Iterable<string | Uint8Array>;

/** To standard output, or to a file that appears only once it is whole. */
export async function writeOut(pieces: Pieces, file?: string, mode?: number): Promise<void> {
  if (!file) return pipeline(pieces, process.stdout, { end: false });
  let draft: string | undefined;
  try {
    const existing = fs.statSync(file, { throwIfNoEntry: false });
    // A pipe or a device cannot be replaced.
    if (existing && !existing.isFile()) return await pipeline(pieces, fs.createWriteStream(file));
    const target = existing ? fs.realpathSync(file) : file;
    draft = `${target}.${process.pid}.draft`;
    await pipeline(pieces, fs.createWriteStream('', { fd: fs.openSync(draft, 'w', mode), flush: true }));
    fs.renameSync(draft, target);
  } catch (error) {
    if (draft && fs.existsSync(draft)) fs.rmSync(draft);
    throw explain(error, 'write', file);
  }
}

export const asJson = (value: unknown): string[] => [`${JSON.stringify(value, null, 2)}\n`];

export function warn(warnings: string[]): void {
  for (const warning of warnings) console.error(`Warning: ${warning}`);
}
