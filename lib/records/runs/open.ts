import type { PlumblineError } from '../../core/errors';
import { phrase } from '../../core/phrase';
import { SpokenError } from '../../core/spoken';
import { commit, takeTurn, type Database, type Transaction } from '../database';
import { Prisma, type Run as RunRow } from '../generated/client';
import { releaseRun } from './release';

/** A station saves or gives up a run well within this, so one that is silent for longer has died. */
const ABANDONED_AFTER_MINUTES = 15;

/** A serial, and the socket at which it was scanned. */
type Scan = Pick<RunRow, 'serial' | 'simulated' | 'station' | 'socket'>;

/** What a run is opened with, and keeps from visit to visit. */
export type RunHeading = Scan & Pick<RunRow, 'id' | 'golden' | 'recipeId' | 'fixtureName' | 'fixtureId' | 'lot'>;
export type WaitingRun = RunHeading & Pick<RunRow, 'status'>;
export type NewRun = RunHeading & Pick<RunRow, 'load' | 'operator' | 'softwareVersion' | 'startedAt'>;

const findOpen = (client: Transaction, { serial, simulated }: Scan): Promise<WaitingRun | null> =>
  client.run.findFirst({
    where: { serial, simulated, status: { not: 'finished' } },
    select: {
      id: true,
      serial: true,
      simulated: true,
      station: true,
      socket: true,
      status: true,
      golden: true,
      recipeId: true,
      fixtureName: true,
      fixtureId: true,
      lot: true,
    },
  });

const isAt = (run: Scan, { station, socket }: Scan): boolean => run.station === station && run.socket === socket;

const takenBy = ({ serial, station, socket }: Scan): PlumblineError =>
  new SpokenError('conflict', phrase('scan.beingCalibratedStation', { serial, station, socket }));

/** The run that a scan takes up again, parked or unsettled. A run that its station has abandoned is put into order first. */
export async function findWaitingRun(database: Database, scan: Scan): Promise<WaitingRun | null> {
  const seen = await findOpen(database.prisma, scan);
  if (seen?.status !== 'active') return seen;
  return commit(database, async (transaction) => {
    const [{ abandoned }] = await transaction.$queryRaw<[{ abandoned: boolean }]>`
      SELECT touched_at < now() - make_interval(mins => ${ABANDONED_AFTER_MINUTES}) AS abandoned
      FROM runs WHERE id = ${seen.id}::uuid FOR UPDATE`;
    const open = await findOpen(transaction, scan);
    if (open?.status !== 'active') return open;
    if (open.id !== seen.id || !(abandoned || isAt(open, scan))) throw takenBy(open);
    const released = await releaseRun(transaction, open.id);
    return released.status === 'finished' ? null : released;
  });
}

/**
 * Gives a socket the waiting run that the gates have judged, or else a new one. One socket has a serial at a time.
 * It may be called again when its answer was lost.
 */
export function openRun(database: Database, run: NewRun, waiting: WaitingRun | null): Promise<void> {
  const { id, serial, station, socket } = run;
  return commit(database, async (transaction) => {
    await takeTurn(transaction, `serial ${serial}`);
    const open = await findOpen(transaction, run);
    if (open?.status === 'active') {
      if (open.id === id && isAt(open, run)) return;
      throw takenBy(open);
    }
    if (open?.id !== waiting?.id || open?.status !== waiting?.status)
      throw new SpokenError('conflict', phrase('scan.recordChangedMeanwhile', { serial }));
    const select = { id: true };
    // Settling only reads the unit, which was measured in its earlier load.
    const load = waiting?.status === 'parked' ? run.load : undefined;
    const resumed = {
      status: 'active',
      station,
      socket,
      load,
      cause: null,
      message: null,
      messagePhrase: Prisma.DbNull,
    };
    if (waiting) await transaction.run.update({ where: { id }, data: resumed, select });
    else await transaction.run.create({ data: { ...run, status: 'active', memory: 'untouched' }, select });
  });
}
