import type { PoolClient } from 'pg';
import type { Database } from '../records/database';

/**
 * Streams from a connection of its own, which is closed afterwards: a reader that leaves in the middle of a query must
 * not hand a busy connection back to the pool.
 */
export async function* onOwnConnection<T>(
  { streams }: Database,
  read: (client: PoolClient) => AsyncIterable<T>,
): AsyncGenerator<T> {
  const client = await streams.connect();
  try {
    // Rows come in index order, so the first is sent at once and nothing is sorted on disk. Numbers keep every digit.
    await client.query('SET enable_sort = off; SET jit = off; SET extra_float_digits = 1');
    yield* read(client);
  } finally {
    client.release(true);
  }
}
