import { FORMATS, fileName } from '../exports/formats';
import type { FormatName } from '../exports/names';
import type { Database } from '../records/database';
import type { RunFilter } from '../records/filter';
import { checkSerials } from '../records/runs/find';
import { listRuns } from '../records/runs/list';

/** Streams an export. It waits for the first piece, so that a refusal can still be an error and not a broken file. */
export async function download(
  database: Database,
  { format, compact, ...filter }: RunFilter & { format: FormatName; compact?: boolean },
): Promise<Response> {
  const caveat = await FORMATS[format].caveat?.(database, filter);
  const warning = [await checkSerials(database, filter), caveat?.warning].filter(Boolean).join(' ');
  const pieces = FORMATS[format].write(database, filter, { compact });
  let first: IteratorResult<string | Uint8Array> | null = await pieces.next();
  const serial = filter.run ? (await listRuns(database, filter, 1)).runs.map((run) => run.serial) : filter.serial;
  const body = new ReadableStream<Uint8Array>({
    async pull(controller) {
      const { done, value } = first ?? (await pieces.next());
      first = null;
      if (done) controller.close();
      else controller.enqueue(typeof value === 'string' ? Buffer.from(value) : value);
    },
    cancel: () => pieces.return(undefined).then(() => undefined),
  });
  return new Response(body, {
    headers: {
      'content-type': FORMATS[format].mediaType,
      'content-disposition': `attachment; filename="${fileName(format, { ...filter, serial }, caveat?.tag)}"`,
      'cache-control': 'no-store',
      ...(warning && { 'plumbline-warning': encodeURIComponent(warning) }),
    },
  });
}
