import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { gunzipSync, gzipSync } from 'node:zlib';
import pg from 'pg';
import lockfile from 'proper-lockfile';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { FORMATS } from '@/lib/exports/formats';
import { restoreBackup } from '@/lib/records/backup/restore';
import { isFolderMarked, isRestoreUnfinished } from '@/lib/records/backup/unfinished';
import { writeBackup } from '@/lib/records/backup/write';
import { lockMigrations, migrate, MIGRATIONS } from '@/lib/records/postgres/migrate';
import { openRecords, openServer } from '@/lib/records/postgres/open';
import { listRuns } from '@/lib/records/runs/list';
import { COMMAND, plumbline, scratchFolder, signedIn, startStation } from '@/test/command';
import { emptyDatabaseUrl } from '@/test/database';
import { testStation } from '@/test/station';

const folder = scratchFolder();
afterAll(() => fs.rmSync(folder, { recursive: true }));
const [data, file] = ['data', 'backup.gz'].map((name) => path.join(folder, name));
const dump = (url) => buffer(Readable.from(writeBackup(url), { objectMode: false }));

async function opened(dataFolder, url) {
  const records = await openRecords(dataFolder, url);
  onTestFinished(() => records.close());
  return records;
}

test('a backup of a running station, restored to a server, exports the same bytes in every format', async () => {
  const station = await startStation(['--data', data]);
  onTestFinished(() => station.stop());
  await plumbline(['demo', '--units', '6', '--seed', '1', '--data', data]);
  const qa = await signedIn(station.url, { role: 'qa' });
  await qa('POST', '/dispositions', {
    scope: 'lot',
    subject: '\\.',
    simulated: true,
    state: 'hold',
    reason: '\\N 批次 \\.',
  });
  expect(await plumbline(['backup', '--out', file, '--data', data])).toMatchObject({ status: 0 });
  expect(fs.statSync(file).mode & 0o077).toBe(0);

  const url = await emptyDatabaseUrl();
  expect(await plumbline(['restore', file], { DATABASE_URL: url })).toMatchObject({
    status: 0,
    stdout: 'Restored 6 runs.\n',
  });
  const original = await opened(data);
  const copy = await opened('', url);
  const serial = [(await listRuns(original.reports, { outcome: 'pass' }, 1)).runs[0].serial];
  const exported = async ({ reports }) => {
    const all = {};
    for (const [name, { write }] of Object.entries(FORMATS))
      all[name] = (
        await buffer(
          Readable.from(write(reports, ['c', 'block'].includes(name) ? { serial } : {}), { objectMode: false }),
        )
      ).toString('base64');
    return all;
  };
  const before = await exported(original);
  // A zip counts time in steps of two seconds.
  await new Promise((resolve) => setTimeout(resolve, 2100));
  expect(await exported(copy)).toEqual(before);
  expect((await dump(url)).equals(gunzipSync(fs.readFileSync(file)))).toBe(true);

  expect((await (await testStation(copy.database)).play()).run.locked).toBe(true);
  await expect(copy.database.pool.query('DELETE FROM captures')).rejects.toThrow(/append-only/);
  expect(await plumbline(['restore', file], { DATABASE_URL: url })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/overwrites nothing/),
  });
});

test('a damaged backup is refused and leaves nothing, so that a sound one can follow', async () => {
  const whole = fs.readFileSync(file);
  const plain = gunzipSync(whole);
  const [bad, target] = ['bad.gz', 'restored'].map((name) => path.join(folder, name));
  const server = await openServer(target);
  onTestFinished(() => server.close());
  for (const [bytes, words] of [
    [whole.subarray(0, whole.length - 3), /not a whole Plumbline backup/],
    [Buffer.from(whole).fill(~whole.at(-6) & 255, whole.length - 6, whole.length - 5), /not a whole Plumbline backup/],
    [gzipSync(plain.subarray(0, plain.length - 3)), /cut short/],
    [gzipSync('x,y,z\n'), /not a Plumbline backup/],
    [gzipSync(plain.toString().replace('0001_init', '9999_future')), /newer Plumbline/],
  ]) {
    fs.writeFileSync(bad, bytes);
    expect(await plumbline(['restore', bad, '--data', target])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(words),
    });
  }
  expect(await isRestoreUnfinished(server.url, target)).toBe(false);
  expect((await plumbline(['restore', file, '--data', target])).stdout).toBe('Restored 6 runs.\n');
});

test('after a killed restore the empty database is refused, until a restore has finished', async () => {
  const env = { DATABASE_URL: await emptyDatabaseUrl() };
  const client = new pg.Client(env.DATABASE_URL);
  await client.connect();
  onTestFinished(() => client.end());
  // The restore waits for this lock inside its transaction, and is killed there.
  await client.query('BEGIN');
  await lockMigrations(client);
  const child = spawn(process.execPath, [COMMAND, 'restore', file], { env: { ...process.env, ...env } });
  const waiting = 'SELECT FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY (pg_blocking_pids(pid))';
  await expect.poll(async () => (await client.query(waiting)).rowCount, { timeout: 30_000 }).toBe(1);
  child.kill('SIGKILL');
  await once(child, 'exit');
  await client.query('ROLLBACK');
  await expectRefusedUntilRestored(['--data', path.join(folder, 'unused')], env);
});

test('so is a data folder whose restore was killed before it had a database', async () => {
  const target = path.join(folder, 'killed');
  // The restore waits for this lock before it makes the database, and is killed there.
  fs.mkdirSync(path.join(target, 'postgres-users'), { recursive: true });
  const release = await lockfile.lock(path.join(target, 'postgres-users'));
  const env = { ...process.env, DATABASE_URL: '' };
  const child = spawn(process.execPath, [COMMAND, 'restore', file, '--data', target], { env });
  await expect.poll(() => isFolderMarked(target), { timeout: 30_000 }).toBe(true);
  child.kill('SIGKILL');
  await once(child, 'exit');
  await release();
  await expectRefusedUntilRestored(['--data', target]);
});

async function expectRefusedUntilRestored(where, env) {
  const cutOff = expect.stringMatching(/A restore into this database was cut off.*plumbline restore/s);
  expect(await plumbline(['doctor', ...where], env)).toMatchObject({ status: 1, stdout: cutOff });
  // A restore that is refused must not take the earlier one's mark away.
  expect((await plumbline(['restore', `${file}.missing`, ...where], env)).status).toBe(1);
  await expect(startStation(where, env).then((station) => station.stop())).rejects.toMatchObject({ message: cutOff });
  expect((await plumbline(['restore', file, ...where], env)).stdout).toBe('Restored 6 runs.\n');
  expect(JSON.parse((await plumbline(['export', '--format', 'json', ...where], env)).stdout)).toHaveLength(6);
}

test('a backup from the first schema is restored, however it is cut into pieces, and migrated', async () => {
  const old = path.join(folder, 'migrations');
  const older = await emptyDatabaseUrl();
  const fresh = await emptyDatabaseUrl();
  fs.cpSync(path.join(MIGRATIONS, '0001_init'), path.join(old, '0001_init'), { recursive: true });
  await migrate(older, old);
  const client = new pg.Client(older);
  await client.connect();
  await client.query("INSERT INTO golden_rules (station, every_hours, decided_by) VALUES ('line-1', 8, 'QA')");
  await client.end();
  await restoreBackup(fresh, MIGRATIONS, Readable.from([...(await dump(older))].map((byte) => Buffer.of(byte))));
  expect(await (await opened('', fresh)).database.prisma.goldenRule.findMany({ orderBy: { id: 'asc' } })).toMatchObject(
    [
      { everyHours: 8, simulated: false },
      { everyHours: 8, simulated: true },
    ],
  );
});
