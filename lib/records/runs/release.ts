import type { Key } from '../../core/phrase';
import { inEnglish } from '../../core/voice';
import { commit, type Database, type Transaction } from '../database';
import type { Run as RunRow } from '../generated/client';

type Change = Pick<RunRow, 'status'> & { outcome?: string; message?: string; messagePhrase?: { key: Key } };

const saying = (key: Key): Partial<Change> => ({ message: inEnglish(key), messagePhrase: { key } });

function afterInterruption({ memory, stagesDone }: RunRow): Change {
  if (memory !== 'untouched')
    return {
      status: 'unsettled',
      ...saying(memory === 'locking' ? 'run.stoppedWhileLocking' : 'run.stoppedWhileWriting'),
    };
  if (stagesDone > 0) return { status: 'parked' };
  return { status: 'finished', outcome: 'error', ...saying('run.stoppedBeforeWriting') };
}

/** Puts a run whose station has stopped into the state that its last commit justifies. */
export async function releaseRun(transaction: Transaction, id: string): Promise<RunRow> {
  const run = await transaction.run.findUniqueOrThrow({ where: { id } });
  if (run.status !== 'active') return run;
  const change = afterInterruption(run);
  // The start is by the station's clock and the last commit by the database's, and the two may disagree.
  const lastKnown = run.touchedAt > run.startedAt ? run.touchedAt : run.startedAt;
  const finishedAt = change.status === 'finished' ? lastKnown : null;
  const cause = change.status === 'parked' ? null : 'interrupted';
  return transaction.run.update({ where: { id }, data: { ...change, finishedAt, cause } });
}

export type Interrupted = Pick<RunRow, 'serial' | 'socket' | 'status'>;

/** At start-up: releases what this station left active, and says what that was. */
export function releaseStationRuns(database: Database, station: string): Promise<Interrupted[]> {
  return commit(database, async (transaction) => {
    const left = await transaction.$queryRaw<{ id: string }[]>`
      SELECT id FROM runs WHERE status <> 'finished' AND status = 'active' AND station = ${station} FOR UPDATE`;
    const released: Interrupted[] = [];
    for (const { id } of left) released.push(await releaseRun(transaction, id));
    return released;
  });
}
