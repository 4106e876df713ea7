import { useEffect, useState } from 'react';
import { Inspector, type Readout } from '@/lib/inspection/inspector';
import type { BusPart, MemoryContents, Source } from '@/lib/inspection/source';
import type { Feed } from './feeds';

/** Samples come faster than figures can be read. */
const SHOW_EVERY_MS = 125;

export interface Seen {
  parts?: BusPart[];
  memory?: MemoryContents;
  source?: Source;
  readout?: Readout | null;
  problems: string[];
}

/** Follows a feed until it ends. What it showed last stays on the page. */
export function useFeed(feed: Feed | null, onEnd: () => void): Seen {
  const [shown, show] = useState<Seen>({ problems: [] });
  useEffect(() => {
    if (!feed) return;
    const stop = new AbortController();
    let seen: Seen = { problems: [] };
    const timer = setInterval(() => show(seen), SHOW_EVERY_MS);
    const note = (message: string): Seen => ({ ...seen, problems: [...seen.problems, message] });
    const follow = async (): Promise<void> => {
      let inspector: Inspector | undefined;
      for await (const event of feed(stop.signal)) {
        if (event.kind === 'source') inspector = new Inspector(event.source);
        if (event.kind === 'samples') seen = { ...seen, readout: inspector?.take(event.batch) };
        else seen = event.kind === 'problem' ? note(event.message) : { ...seen, ...event };
      }
    };
    void follow()
      .catch((error: Error) => (seen = note(error.message)))
      .then(() => {
        if (stop.signal.aborted) return;
        show(seen);
        onEnd();
      });
    return () => {
      clearInterval(timer);
      stop.abort();
    };
  }, [feed, onEnd]);
  return shown;
}
