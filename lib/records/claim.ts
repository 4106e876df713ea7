import { setTimeout as sleep } from 'node:timers/promises';
import type { PoolClient } from 'pg';
import type { Database } from './database';

const CHECK_EVERY_MS = 500;
/** After Postgres starts, a station that was running has this long to take its name again, before another may. */
const GRACE_SECONDS = 3;
/** A station that has not been heard on its claim for this long is dead, though the server may never be told. */
const SILENT_MS = 15_000;

interface Claim {
  client: PoolClient;
  /** Its Postgres process. A number can be used again, so its start is kept too. */
  backend: { pid: number; started: string };
}

const lockOf = (name: string): string => `station ${name}`;

/** Null if the name is taken. `earlier` is this station's own claim, which the server may not yet know to be dead. */
async function take({ pool }: Database, name: string, earlier?: Claim['backend']): Promise<Claim | null> {
  const client = await pool.connect();
  try {
    const { rowCount: lingering } = await client.query(
      'SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE pid = $1 AND backend_start = $2',
      [earlier?.pid, earlier?.started],
    );
    if (lingering) throw new Error('The earlier claim is only now ending.');
    const { rows } = await client.query<Claim['backend'] & { mine: boolean }>(
      `SELECT pg_try_advisory_lock(hashtextextended($1, 0)) AS mine, pid, backend_start::text AS started
       FROM pg_stat_activity WHERE pid = pg_backend_pid()`,
      [lockOf(name)],
    );
    if (rows[0].mine) return { client, backend: rows[0] };
  } catch (error) {
    client.release(true);
    throw error;
  }
  client.release(true);
  return null;
}

/** The connection that has the name, and when it was last heard. Another account's connection does not show that. */
const HOLDER_SQL = `
  SELECT pid, state_change::text AS heard, 1000 * date_part('epoch', now() - state_change) AS "silentMs"
  FROM pg_locks JOIN pg_stat_activity USING (pid)
  WHERE locktype = 'advisory' AND granted AND objsubid = 1 AND datname = current_database()
    AND (classid::bigint << 32 | objid::bigint) = hashtextextended($1, 0)`;

/** Watches the holder of a name until it is heard again, which gives false, or is gone. A silent one is cut off. */
async function outlastHolder({ pool }: Database, name: string, silentMs: number): Promise<boolean> {
  for (let first: string | undefined; ; await sleep(CHECK_EVERY_MS / 5)) {
    const { rows } = await pool.query<{ pid: number; heard: string | null; silentMs: number }>(HOLDER_SQL, [
      lockOf(name),
    ]);
    const holder = rows.at(0);
    if (!holder) return true;
    if (holder.heard === null || holder.heard !== (first ??= holder.heard)) return false;
    if (holder.silentMs > silentMs) await pool.query('SELECT pg_terminate_backend($1)', [holder.pid]);
  }
}

async function waitOutGrace({ pool }: Database, name: string): Promise<void> {
  const { rows } = await pool.query<{ seconds: number }>(
    `SELECT $2 - date_part('epoch', now() - pg_postmaster_start_time()) AS seconds FROM stations WHERE name = $1 AND running`,
    [name, GRACE_SECONDS],
  );
  if (rows[0]?.seconds > 0) await sleep(1000 * Math.min(GRACE_SECONDS, rows[0].seconds));
}

/**
 * Keeps a station's name for this process, so that a second station of that name cannot close the first one's runs.
 * The claim dies with its connection, so it is taken again whenever that is lost. `onLost` is told if another was quicker.
 * Gives a way to let go, or null if the name is taken.
 */
export async function claimStationName(
  database: Database,
  name: string,
  onLost: () => void = () => undefined,
  silentMs: number = SILENT_MS,
): Promise<(() => void) | null> {
  await waitOutGrace(database, name);
  let claim = await take(database, name);
  if (!claim && (await outlastHolder(database, name, silentMs))) claim = await take(database, name);
  if (!claim) return null;
  let { backend } = claim;
  let wanted = true;
  const drop = (): void => {
    claim?.client.release(true);
    claim = null;
  };
  const renew = async (): Promise<void> => {
    if (claim) await claim.client.query('SELECT').catch(drop);
    if (claim || !wanted) return;
    claim = await take(database, name, backend);
    if (claim) backend = claim.backend;
    else if (wanted) {
      wanted = false;
      onLost();
    }
  };
  const keep = async (): Promise<void> => {
    while (wanted) {
      await sleep(CHECK_EVERY_MS, null, { ref: false });
      // While the database is away, nobody else can take the name either.
      await renew().catch(() => undefined);
    }
    drop();
  };
  void keep();
  return () => {
    wanted = false;
    drop();
  };
}
