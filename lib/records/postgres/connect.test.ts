import { expect, onTestFinished, test } from 'vitest';
import { emptyDatabaseUrl } from '@/test/database';
import { connectDatabase } from './connect';

test('limited queries take turns on one Postgres process each, and an export takes no turn', async () => {
  const database = connectDatabase(await emptyDatabaseUrl(), undefined, 2);
  const exporting = await database.streams.connect();
  onTestFinished(() => (exporting.release(), database.close()));
  const sql = `SELECT pg_backend_pid() AS pid, current_setting('max_parallel_workers_per_gather') AS workers,
    current_setting('TimeZone') AS zone`;
  const answers = await Promise.all(Array.from({ length: 6 }, () => database.pool.query(sql)));
  const rows = answers.map((answer) => answer.rows[0]);
  expect(new Set(rows.map(({ pid }) => pid)).size).toBeLessThanOrEqual(2);
  expect(database.pool.totalCount).toBe(2);
  expect(database.pool.idleCount).toBe(2);
  for (const row of rows) expect(row).toMatchObject({ workers: '0', zone: 'UTC' });
});
