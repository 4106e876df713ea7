import { useRef } from 'react';
import { phrase, type Phrase } from '@/lib/core/phrase';
import { phraseOf, SpokenError } from '@/lib/core/spoken';
import type { Setup, SocketView } from '@/lib/station/socket/view';
import { callApi } from '../ui/api';

interface Scans {
  /** Gives the socket that the scan was for. */
  scan(text: string): Promise<SocketView>;
  /** Only what changed is sent, so that what another tab has chosen stays. Gives the reason if it is refused. */
  changeSetup(socket: string, change: Pick<Setup, 'recipe'> | Pick<Setup, 'lot'>): Promise<Phrase | null>;
}

/** Sends scans and changes of recipe or lot in the order that they were made. A scan behind a refused change is not sent. */
export function useScans(): Scans {
  /** Whether the changes that are on their way were all accepted. */
  const changing = useRef(Promise.resolve(true));
  const scanning = useRef<Promise<unknown>>(Promise.resolve());
  return {
    scan(text) {
      const sent = Promise.all([changing.current, scanning.current]).then(([accepted]) => {
        if (accepted) return callApi<SocketView>('POST', '/scan', { text });
        throw new SpokenError('conflict', phrase('screen.scanAfterRefusedChange', { serial: text }));
      });
      scanning.current = sent.catch(() => undefined);
      return sent;
    },
    changeSetup(socket, change) {
      const earlier = changing.current;
      const problem = Promise.all([earlier, scanning.current])
        .then(() => callApi('PUT', `/sockets/${socket}/setup`, change))
        .then(() => null, phraseOf);
      const accepted = problem.then(async (reason) => {
        if (changing.current === accepted) changing.current = Promise.resolve(true);
        return !reason && (await earlier);
      });
      changing.current = accepted;
      return problem;
    },
  };
}
