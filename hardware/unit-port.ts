import type { Clock } from '@/lib/core/clock';
import { phrase } from '@/lib/core/phrase';
import { SpokenError } from '@/lib/core/spoken';
import type { LinePort } from './sensors/sensor';
import type { SerialLink } from './serial-link';

/** A reader that has not looked for a while keeps only the latest lines. */
const MOST_UNREAD_LINES = 4096;

/** A unit's own serial port. Its sensor and its store may both talk through it, and each hears every line. */
export class UnitPort {
  private link: Promise<SerialLink> | null = null;
  private readonly unread: string[][] = [];

  constructor(private readonly open: (baudRate: number) => Promise<SerialLink>) {}

  /** The first to ask opens the port, at its baud rate. */
  async openLines(baudRate: number): Promise<LinePort> {
    const link = await (this.link ??= this.open(baudRate));
    const own: string[] = [];
    this.unread.push(own);
    return {
      send: (bytes) => link.send(bytes),
      takeLines: () => {
        const fresh = link.takeLines();
        for (const lines of this.unread) {
          for (const line of fresh) lines.push(line);
          lines.splice(0, lines.length - MOST_UNREAD_LINES);
        }
        return own.splice(0);
      },
    };
  }

  async close(): Promise<void> {
    await (await this.link?.catch(() => null))?.close();
  }
}

const POLL_MS = 2;

/** The first thing that `pick` makes of a line within the time, or null. */
export async function awaitLine<T>(
  takeLines: () => string[],
  clock: Clock,
  deadlineMs: number,
  pick: (line: string) => T | null,
): Promise<T | null> {
  const deadline = clock.now() + deadlineMs;
  for (;;) {
    // After a pause of the process, what came meanwhile is read before the time counts as up.
    const late = clock.now() > deadline;
    await clock.sleep(POLL_MS);
    for (const line of takeLines()) {
      const picked = pick(line);
      if (picked !== null) return picked;
    }
    if (late) return null;
  }
}

/** What a unit said, fit to be quoted in a message. */
export const quoted = (line: string): string => line.slice(0, 60).replace(/[^ -~]/g, '?');

/** A chip whose id was never programmed would pass for every other. */
export function requireOwnId(chipId: string): string {
  if (!/^(0x)?(0+|F+)$/i.test(chipId.replace(/[-:]/g, ''))) return chipId;
  throw new SpokenError('wrong-part', phrase('console.unitGivesId', { chipId }));
}
