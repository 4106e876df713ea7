import { phrase } from '../core/phrase';
import { SpokenError } from '../core/spoken';
import type { Database, Transaction } from '../records/database';

const WINDOW_MINUTES = 5;
/**
 * A place is one kiosk or one browser's machine. Everybody there shares it, so its limit only stops one PIN being tried on
 * every badge. The counts are made in this order, so no one place can use up a name's tries for the others.
 */
const MOST_TRIES = { place: 30, nameAtPlace: 5, name: 20 };

/** Counts a try before it is made, so that tries sent all at once gain nothing. A try that succeeds is not held against anyone. */
export async function throttled<T>(
  { pool }: Database,
  { name, place }: { name: string; place: string },
  attempt: () => Promise<T>,
): Promise<T> {
  await pool.query('DELETE FROM sign_in_attempts WHERE resets_at < now()');
  const keys = { place: `place ${place}`, nameAtPlace: `at ${place} ${name}`, name: `name ${name}` };
  for (const kind of ['place', 'nameAtPlace', 'name'] as const) {
    const { rows } = await pool.query<{ count: number; minutes: number }>(
      `INSERT INTO sign_in_attempts VALUES ($1, 1, now() + make_interval(mins => $2))
       ON CONFLICT (key) DO UPDATE SET count = sign_in_attempts.count + 1
       RETURNING count, ceil(extract(epoch FROM resets_at - now()) / 60)::int AS minutes`,
      [keys[kind], WINDOW_MINUTES],
    );
    const [{ count, minutes }] = rows;
    if (count > MOST_TRIES[kind])
      throw new SpokenError('throttled', phrase('access.tooManyTries', { n: Math.min(minutes, WINDOW_MINUTES) }));
  }
  const result = await attempt();
  await pool.query('DELETE FROM sign_in_attempts WHERE key IN ($1, $2)', [keys.name, keys.nameAtPlace]);
  await pool.query('UPDATE sign_in_attempts SET count = count - 1 WHERE key = $1', [keys.place]);
  return result;
}

/** Forgets the wrong tries at a name, at every place. A place's own count stays, since it guards the other names. */
export async function forgetTries(transaction: Transaction, name: string): Promise<void> {
  await transaction.$executeRaw`
    DELETE FROM sign_in_attempts WHERE substring(key FROM '^(?:name|at [^ ]*) (.*)$') = ${name}`;
}
