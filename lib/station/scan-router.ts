import { phrase } from '../core/phrase';
import { SpokenError } from '../core/spoken';
import type { Actor } from '../roles/roles';
import type { Socket } from './socket/socket';
import { socketLabel, spareOf } from './socket/together';
import type { SocketView } from './socket/view';

/** The barcode of another station's socket. A serial that starts alike has more digits. */
const SOME_SOCKET = /^SOCKET-(?!.*\d{3})/i;

const serialIn = ({ activity, result }: SocketView): string | null =>
  activity?.kind === 'run' ? activity.title : result?.kind === 'run' ? result.serial : null;

/**
 * Finds the socket that a scan is for. A unit that is locked under its neighbour's serial is lost, so it never guesses:
 * where two sockets could be meant, the scan is refused until one is chosen.
 */
export class ScanRouter {
  /** By its barcode or a press, for one unit. */
  private chosen: Socket | null = null;
  /** Those that were filled since the last unit was scanned. */
  private readonly justFilled = new Set<Socket>();
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly sockets: Socket[],
    /** On the simulated rig: whether the stand-in operator would put a scanned unit into this socket. */
    private readonly handsWouldSeat: (socket: Socket) => boolean,
  ) {}

  /** Sees which sockets hold a unit. One socket needs no telling apart, so its bus is left alone. */
  look(): Promise<void> {
    return this.inTurn(() => this.sense());
  }

  /** Takes a unit's serial, or the barcode of a socket. Gives the socket that it was for. */
  scan(text: string, actor?: Actor): Promise<Socket> {
    return this.inTurn(async () => {
      // A unit may have been seated an instant ago.
      await this.sense();
      const given = text.trim();
      const labelled = this.sockets.find(({ view }) => socketLabel(view.socket).toLowerCase() === given.toLowerCase());
      if (labelled?.view.activity) throw new SpokenError('conflict', phrase('scan.socketBusyFinish'));
      const socket = labelled ?? this.socketFor(given);
      if (labelled) this.chosen = labelled;
      else {
        await socket.scan(text, actor);
        this.chosen = null;
        this.justFilled.clear();
      }
      this.markNext();
      return socket;
    });
  }

  private socketFor(serial: string): Socket {
    const { sockets } = this;
    if (SOME_SOCKET.test(serial)) throw new SpokenError('bad-input', phrase('load.noSuchSocket', { label: serial }));
    if (sockets.length === 1) return sockets[0];
    // A unit that has not left its socket is there still, whatever was seated beside it since.
    const holder = sockets.find(({ view }) => view.present && serialIn(view) === serial);
    if (holder?.view.activity)
      throw new SpokenError('conflict', phrase('load.alreadyRunning', { serial, socket: holder.view.socket }));
    const socket = this.chosen ?? holder ?? this.next();
    if (socket) return socket;
    const names = this.candidates().map(({ view }) => view.socket);
    if (names.length > 1)
      throw new SpokenError('conflict', phrase('load.severalUnscanned', { names: names.join(', ') }));
    const sensing = sockets.filter(({ view }) => view.present !== null);
    const spare = spareOf(sensing.filter(this.handsWouldSeat).map(({ view }) => view));
    const seatedByHands = sockets.find(({ view }) => view.socket === spare?.socket);
    if (seatedByHands) return seatedByHands;
    throw new SpokenError('conflict', phrase(sensing.length > 0 ? 'load.noNewUnit' : 'load.noSocketChosen'));
  }

  private candidates(): Socket[] {
    const waiting = this.sockets.filter(({ holdsNewUnit }) => holdsNewUnit);
    const latest = waiting.filter((socket) => this.justFilled.has(socket));
    return latest.length > 0 ? latest : waiting;
  }

  private next(): Socket | null {
    const candidates = this.candidates();
    return this.chosen ?? (candidates.length === 1 ? candidates[0] : null);
  }

  private async sense(): Promise<void> {
    if (this.sockets.length === 1) return;
    const seated = await Promise.all(this.sockets.map((socket) => socket.sense()));
    const filled = this.sockets.filter((_, i) => seated[i]);
    for (const socket of filled) this.justFilled.add(socket);
    // The operator has gone on to another socket, or a program has taken this one.
    if (filled.some((socket) => socket !== this.chosen) || this.chosen?.view.activity) this.chosen = null;
    this.markNext();
  }

  private markNext(): void {
    const next = this.next();
    for (const socket of this.sockets) socket.markNext(socket === next);
  }

  private inTurn<T>(job: () => Promise<T>): Promise<T> {
    const result = this.queue.then(job);
    this.queue = result.catch(() => undefined);
    return result;
  }
}
