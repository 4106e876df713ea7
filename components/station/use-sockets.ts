import { useEffect, useState } from 'react';
import type { SocketView } from '@/lib/station/socket/view';
import { callApi } from '../ui/api';

/** The server speaks at least every two seconds. */
const SILENCE_MS = 5000;

/** The sockets as the server has them, and whether that is still being kept up to date. */
export function useSockets(initial: SocketView[]): { sockets: SocketView[]; connected: boolean } {
  const [state, setState] = useState({ sockets: initial, connected: true });
  useEffect(() => {
    let events: EventSource | undefined;
    let watchdog: ReturnType<typeof setTimeout> | undefined;
    const lose = (): void => setState(({ sockets }) => ({ sockets, connected: false }));
    const listen = (): void => {
      events?.close();
      events = new EventSource('/api/v1/events');
      events.onerror = () => {
        lose();
        // A browser gives up only when it is refused, as it is once the session has ended.
        if (events?.readyState === EventSource.CLOSED) callApi('GET', '/session').catch(() => undefined);
      };
      events.onmessage = ({ data }: MessageEvent<string>) => {
        setState({ sockets: JSON.parse(data) as SocketView[], connected: true });
        watch();
      };
      watch();
    };
    const watch = (): void => {
      clearTimeout(watchdog);
      watchdog = setTimeout(() => {
        lose();
        listen();
      }, SILENCE_MS);
    };
    listen();
    return () => {
      clearTimeout(watchdog);
      events?.close();
    };
  }, []);
  return state;
}
