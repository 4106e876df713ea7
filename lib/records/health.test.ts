import fs from 'node:fs';
import pg from 'pg';
import { expect, inject, onTestFinished, test } from 'vitest';
import { plumbline, scratchFolder, signedIn, startStation } from '@/test/command';
import { cuttable, emptyDatabaseUrl } from '@/test/database';
import { databaseState } from './health';

test('health, the metrics and doctor each say when the database cannot save a run, and when it can again', async () => {
  const data = scratchFolder();
  const env = { DATABASE_URL: await emptyDatabaseUrl() };
  const name = new URL(env.DATABASE_URL).pathname.slice(1);
  const station = await startStation(['--data', data], env);
  const server = new pg.Client(inject('postgresUrl'));
  await server.connect();
  onTestFinished(() => Promise.all([server.end(), station.stop().then(() => fs.rmSync(data, { recursive: true }))]));
  const call = await signedIn(station.url, { role: 'engineer' });

  // Only root can fill a disk. A limit of nothing makes Postgres refuse the same write.
  for (const [state, change, found] of [
    ['full', 'SET temp_file_limit = 0', /FAIL +Database: it has no room/],
    ['read-only', 'SET default_transaction_read_only = on', /FAIL +Database: it is read-only/],
    ['ok', 'RESET ALL', /ok +Database/],
  ]) {
    await server.query(`ALTER DATABASE ${name} RESET ALL; ALTER DATABASE ${name} ${change}`);
    await server.query('SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = $1', [name]);
    const isUp = state === 'ok';
    expect(await plumbline(['doctor', '--data', data], env)).toMatchObject({
      status: isUp ? 0 : 1,
      stdout: expect.stringMatching(found),
    });
    expect(await call('GET', '/health')).toMatchObject({ status: 200, body: { database: isUp, databaseState: state } });
    expect(await (await call.send('GET', '/metrics')).text()).toContain(`\nplumbline_database_up ${Number(isUp)}\n`);
  }
});

test('a database that is cut off is unreachable, and the probe leaves its connection as it was', async () => {
  const { database, cut } = await cuttable(await emptyDatabaseUrl());
  const memory = async () => (await database.pool.query('SHOW work_mem')).rows;
  const before = await memory();
  expect([await databaseState(database.pool), await memory()]).toEqual(['ok', before]);
  cut();
  expect(await databaseState(database.pool)).toBe('unreachable');
});
