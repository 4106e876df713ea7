import { PlumblineError } from '../errors';
import { say } from '../language/say';
import type { Database } from '../records/database';

const WINDOW_MINUTES = 5;
/** Everybody at one station shares its address, so that limit only stops one PIN being tried on every badge. */
const MOST_TRIES = { name: 5, address: 30 };

/** Counts a try before it is made, so that tries sent all at once gain nothing. A try that succeeds is not held against anyone. */
export async function throttled<T>(
  { pool }: Database,
  from: Record<keyof typeof MOST_TRIES, string>,
  attempt: () => Promise<T>,
): Promise<T> {
  await pool.query('DELETE FROM sign_in_attempts WHERE resets_at < now()');
  for (const kind of ['address', 'name'] as const) {
    const { rows } = await pool.query<{ count: number; minutes: number }>(
      `INSERT INTO sign_in_attempts VALUES ($1, 1, now() + make_interval(mins => $2))
       ON CONFLICT (key) DO UPDATE SET count = sign_in_attempts.count + 1
       RETURNING count, ceil(extract(epoch FROM resets_at - now()) / 60)::int AS minutes`,
      [`${kind} ${from[kind]}`, WINDOW_MINUTES],
    );
    const [{ count, minutes }] = rows;
    if (count > MOST_TRIES[kind])
      throw new PlumblineError(
        'throttled',
        say('Too many tries. Wait {n} min.', { n: Math.min(minutes, WINDOW_MINUTES) }),
      );
  }
  const result = await attempt();
  await pool.query('DELETE FROM sign_in_attempts WHERE key = $1', [`name ${from.name}`]);
  await pool.query('UPDATE sign_in_attempts SET count = count - 1 WHERE key = $1', [`address ${from.address}`]);
  return result;
}
