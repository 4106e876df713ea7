import { isPlumblineError, PlumblineError } from '../../core/errors';
import { MAX_FILES, quote } from '../limits';
import { openTable, type Table } from './table';

/** One of several files that are one recording. It is opened when its turn comes. */
export interface NamedFile {
  name: string;
  open(): Promise<Table>;
}

export type Tables = Table | NamedFile[];

/** Does a job on each table in turn. With several files, each refusal and warning names its own. */
export async function forEachTable(
  tables: Tables,
  warnings: string[],
  job: (table: Table, name: string | null) => Promise<void>,
): Promise<void> {
  if (!Array.isArray(tables)) return job(tables, null).then(() => void warnings.push(...tables.warnings));
  if (tables.length > MAX_FILES) throw new PlumblineError('too-large', `That is over the limit of ${MAX_FILES} files.`);
  for (const { name, open } of tables) {
    try {
      const table = await open();
      await job(table, name);
      warnings.push(...table.warnings.map((warning) => `${quote(name)}: ${warning}`));
    } catch (error) {
      throw isPlumblineError(error) ? new PlumblineError(error.code, `${quote(name)}: ${error.message}`) : error;
    }
  }
}

/** A request's body: one file as it is, or several as a form. */
export async function uploadedTables(body: AsyncIterable<Uint8Array>, contentType: string | null): Promise<Tables> {
  if (!contentType?.startsWith('multipart/form-data')) return openTable(body);
  const chunks: Uint8Array[] = [];
  for await (const chunk of body) chunks.push(chunk);
  const form = await new Response(Buffer.concat(chunks), { headers: { 'content-type': contentType } })
    .formData()
    .catch(() => new FormData());
  const files = [...form.values()].filter((value) => typeof value !== 'string');
  if (files.length === 0) throw new PlumblineError('bad-input', 'The form holds no file that can be read.');
  const open = async (file: File): Promise<Table> => openTable([new Uint8Array(await file.arrayBuffer())]);
  return files.length === 1 ? open(files[0]) : files.map((file) => ({ name: file.name, open: () => open(file) }));
}
