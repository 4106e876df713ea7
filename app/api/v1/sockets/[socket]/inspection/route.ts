import { z } from 'zod';
import { textSchema } from '@/lib/core/names';
import { route } from '@/lib/http/route';
import type { InspectionEvent } from '@/lib/inspection/source';
import { withRig } from '@/lib/services';

/** A page that has fallen this far behind is sent no more samples until it catches up. */
const MOST_WAITING = 500;

export const POST = route(
  {
    summary: "Take a socket until the connection closes, and stream its bus, its unit's block and its samples",
    needs: 'survey',
    body: z.strictObject({ serial: textSchema(32).min(1).optional() }),
    answer: 'application/x-ndjson',
  },
  async ({ station, caller, params, body, request }) => {
    const left = new AbortController();
    let lines: ReadableStreamDefaultController<Uint8Array> | undefined;
    const stream = new ReadableStream<Uint8Array>(
      { start: (controller) => void (lines = controller), cancel: () => left.abort() },
      { highWaterMark: MOST_WAITING },
    );
    const tell = (event: InspectionEvent): void => {
      if (!left.signal.aborted && (event.kind !== 'samples' || Number(lines?.desiredSize) > 0))
        lines?.enqueue(Buffer.from(`${JSON.stringify(event)}\n`));
    };
    request.signal.addEventListener('abort', () => left.abort());
    const end = (): void => (left.signal.aborted ? undefined : lines?.close());
    await withRig(station).inspect(params.socket, caller, { ...body, signal: left.signal, tell, end });
    return new Response(stream, {
      headers: { 'content-type': 'application/x-ndjson', 'cache-control': 'no-store', 'x-accel-buffering': 'no' },
    });
  },
);
