import type { Writable } from 'node:stream';
import type { SimulatedCable } from './port';

/** Serves a simulated adapter on a pair of streams, taking as long over each reply as its cable would. */
export async function serveAdapter(
  cable: SimulatedCable,
  input: AsyncIterable<Buffer>,
  output: Writable,
): Promise<void> {
  for await (const chunk of input) {
    const { adapter, clock } = cable;
    if (!adapter) continue;
    // A pipe does not keep the gaps between commands, so bytes are fed one by one and none is lost to an overlap.
    const pieces = adapter.framed ? [chunk] : [...chunk].map((byte) => Uint8Array.of(byte));
    const answers = pieces.map((piece) => adapter.receive(piece));
    const reply = Uint8Array.from(answers.flatMap((answer) => answer.reply));
    if (reply.length === 0) continue;
    await clock.sleep(
      cable.roundTripMs(
        chunk.length + reply.length,
        answers.reduce((ms, { busyMs }) => ms + busyMs, 0),
      ),
    );
    output.write(reply);
  }
}
