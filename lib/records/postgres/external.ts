import type pg from 'pg';
import { messageOf, PlumblineError } from '../../core/errors';
import { connect } from './migrate';
import { waysToConnect } from './url';

const ANSWER_DEADLINE_MS = 10_000;

async function backendOf(client: pg.Client): Promise<number> {
  const query = { text: 'SELECT pg_backend_pid() AS pid', query_timeout: ANSWER_DEADLINE_MS };
  return (await client.query<{ pid: number }>(query)).rows[0].pid;
}

/**
 * A station's name and its time zone belong to a session, so each connection must keep one Postgres process to itself.
 * Two that ask in this uneven order show a pooler that does not, however it hands its processes out.
 */
async function requireOwnSessions(first: pg.Client, url: string): Promise<void> {
  const second = await connect(url);
  try {
    const backends = new Map([first, second].map((client) => [client, new Set<number>()]));
    for (const client of [first, first, second, first, second, second])
      backends.get(client)?.add(await backendOf(client));
    const all = [...backends.values()].flatMap((pids) => [...pids]);
    if (all.length === 2 && all[0] !== all[1]) return;
  } finally {
    await second.end();
  }
  throw new PlumblineError(
    'conflict',
    'DATABASE_URL leads to a pooler that shares sessions, such as PgBouncer in transaction mode. Connect to Postgres itself, or set pool_mode = session.',
  );
}

/** Finds how libpq would reach a server that somebody else runs, and gives that as a URL. */
export async function reachExternal(given: string): Promise<string> {
  let trouble: unknown;
  for (const url of waysToConnect(given)) {
    const client = await connect(url).catch((error: unknown) => {
      if (!trouble || /does not support SSL/.test(messageOf(trouble))) trouble = error;
    });
    if (client)
      return requireOwnSessions(client, url)
        .then(() => url)
        .finally(() => client.end());
    if (/timeout/.test(messageOf(trouble))) break;
  }
  throw trouble;
}
