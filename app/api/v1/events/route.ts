import { setTimeout as sleep } from 'node:timers/promises';
import { route } from '@/lib/http/route';
import { withRig } from '@/lib/services';

/** Lets a page tell a quiet station from a lost connection. */
const HEARTBEAT_MS = 2000;
/** Several sockets change faster than an eye can follow. One socket's samples come about this often. */
const FRAME_MS = 33;

export const GET = route(
  {
    summary: 'Server-sent events: the state of every socket, whenever it changes',
    needs: 'operate',
    answer: 'text/event-stream',
  },
  ({ station, gate, request }) => {
    const { sockets } = withRig(station);
    let signedIn = true;
    let sentMs = 0;
    let changed = true;
    let wake = (): void => undefined;
    const notice = (): void => {
      changed = true;
      wake();
    };
    const heartbeat = setInterval(() => {
      notice();
      gate.identify(request.headers).then((caller) => (signedIn = caller !== null), Boolean);
    }, HEARTBEAT_MS).unref();
    const stops = sockets.map((socket) => socket.subscribe(notice));
    let open = true;
    const cancel = (): void => {
      open = false;
      clearInterval(heartbeat);
      for (const stop of stops) stop();
    };
    // Pulled, not pushed: a slow page gets the latest state, and nothing piles up for it.
    const events = new ReadableStream<Uint8Array>({
      async pull(controller) {
        if (!changed) await new Promise<void>((resolve) => (wake = resolve));
        if (performance.now() - sentMs < FRAME_MS) await sleep(FRAME_MS);
        changed = false;
        sentMs = performance.now();
        if (open && !signedIn) {
          cancel();
          controller.close();
        } else if (open)
          controller.enqueue(Buffer.from(`retry: 500\ndata: ${JSON.stringify(sockets.map(({ view }) => view))}\n\n`));
      },
      cancel,
    });
    return new Response(events, {
      headers: { 'content-type': 'text/event-stream', 'cache-control': 'no-store', 'x-accel-buffering': 'no' },
    });
  },
);
