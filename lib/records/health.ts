import type pg from 'pg';
import { z } from 'zod';

export const databaseStateSchema = z.enum(['ok', 'unreachable', 'read-only', 'full']);
export type DatabaseState = z.infer<typeof databaseStateSchema>;

const DEADLINE_MS = 4000;
/** Postgres's codes for a full disk, and for a limit on the files that it may write. */
const NO_ROOM = ['53100', '53400'];

/**
 * A server on a full disk still answers, and can even change rows where a page has room. So this makes it spill a megabyte
 * into a temporary file. That needs no privilege, works on a disk that the station cannot see, and leaves nothing behind.
 */
const PROBE = `SET LOCAL work_mem = '64kB';
  SELECT count(*), current_setting('transaction_read_only') = 'on' AS "readOnly"
  FROM unnest(array_fill(repeat('x', 1000), ARRAY[1000]))`;

type Connection = pg.Client | pg.Pool;

async function probe(connection: Connection): Promise<DatabaseState> {
  try {
    const query = { text: PROBE, query_timeout: DEADLINE_MS };
    const [, { rows }] = (await connection.query(query)) as unknown as pg.QueryResult<{ readOnly: boolean }>[];
    return rows[0].readOnly ? 'read-only' : 'ok';
  } catch (error) {
    return NO_ROOM.includes((error as pg.DatabaseError).code ?? '') ? 'full' : 'unreachable';
  }
}

const underWay = new WeakMap<Connection, Promise<DatabaseState>>();

/** Whether a run could be saved now. Anyone may ask a station, so those who ask at the same time share one probe. */
export function databaseState(connection: Connection): Promise<DatabaseState> {
  const state = underWay.get(connection) ?? probe(connection).finally(() => underWay.delete(connection));
  underWay.set(connection, state);
  return state;
}
