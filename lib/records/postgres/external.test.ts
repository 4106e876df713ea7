import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import getPort from 'get-port';
import { afterAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { onPath } from '@/cli/setup/browser.js';
import { scratchFolder } from '@/test/command';
import { emptyDatabaseUrl } from '@/test/database';
import { EmbeddedPostgres } from './embedded';
import { connect, migrate, MIGRATIONS } from './migrate';
import { openRecords } from './open';

const PGBOUNCER = onPath('pgbouncer') || (fs.existsSync('/usr/sbin/pgbouncer') && '/usr/sbin/pgbouncer');

async function encrypted(url) {
  const { database, close } = await openRecords('', url);
  const { rows } = await database.pool.query('SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()').finally(close);
  return rows[0].ssl;
}

async function behindPgBouncer(mode) {
  const url = new URL(await emptyDatabaseUrl());
  const folder = scratchFolder();
  const port = await getPort();
  const settings = path.join(folder, 'pgbouncer.ini');
  fs.chmodSync(folder, 0o755);
  fs.writeFileSync(
    settings,
    `[databases]\n* = host=127.0.0.1 port=${url.port} user=${url.username} password=${url.password}
[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = ${port}\nunix_socket_dir =\nauth_type = any\npool_mode = ${mode}\n`,
  );
  const pooler = spawn(PGBOUNCER, [...(process.getuid() === 0 ? ['-u', 'nobody'] : []), settings]);
  onTestFinished(async () => {
    pooler.kill();
    await once(pooler, 'exit');
    fs.rmSync(folder, { recursive: true });
  });
  await new Promise((resolve) => pooler.stderr.on('data', (text) => /process up/.test(text) && resolve()));
  url.port = port;
  return url.href;
}

describe.skipIf(!PGBOUNCER)('behind PgBouncer', () => {
  test('transaction mode is refused with its cause, every time', async () => {
    const url = await behindPgBouncer('transaction');
    for (let i = 0; i < 2; i++) await expect(openRecords('', url)).rejects.toThrow(/PgBouncer in transaction mode/);
  });

  test('session mode works, again and again', async () => {
    const url = await behindPgBouncer('session');
    for (let i = 0; i < 2; i++) expect(await encrypted(url)).toBe(false);
  });
});

test('a migration lock that somebody else keeps is waited for only so long', async () => {
  const url = await emptyDatabaseUrl();
  const keeper = await connect(url);
  onTestFinished(() => keeper.end());
  await keeper.query('SELECT pg_advisory_lock(72707369)');
  await expect(migrate(url, MIGRATIONS, 200)).rejects.toThrow(/held the database's migration lock/);
});

test.each([
  ['prefer', false],
  ['allow', false],
  ['require', /does not support SSL/],
  ['sometimes', /has an sslmode that is none of/],
])('sslmode=%s on a server with no TLS', async (mode, expected) => {
  const result = encrypted(`${await emptyDatabaseUrl()}?sslmode=${mode}`);
  await (expected ? expect(result).rejects.toThrow(expected) : expect(result).resolves.toBe(false));
});

describe.skipIf(!onPath('openssl'))('on a server with a self-signed certificate', async () => {
  const folder = scratchFolder();
  const server = await EmbeddedPostgres.open(folder);
  afterAll(() => server.close().then(() => fs.rmSync(folder, { recursive: true })));
  const client = await connect(server.url);
  const inside = path.join(folder, 'postgres');
  const [certificate, key] = ['server.crt', 'server.key'].map((name) => path.join(inside, name));
  const make = 'req -x509 -newkey rsa:2048 -nodes -subj /CN=elsewhere'.split(' ');
  execFileSync('openssl', [...make, '-out', certificate, '-keyout', key], { stdio: 'ignore' });
  fs.chownSync(key, fs.statSync(inside).uid, fs.statSync(inside).gid);
  await client.query('ALTER SYSTEM SET ssl = on');
  await client.query('SELECT pg_reload_conf()').finally(() => client.end());
  await vi.waitUntil(() => encrypted(server.url), 20_000);

  test.each([
    ['prefer', true],
    ['require', true],
    ['disable', false],
    [`verify-ca&sslrootcert=${certificate}`, true],
  ])('case %#: it connects as psql does', async (mode, expected) => {
    expect(await encrypted(`${server.url}?sslmode=${mode}`)).toBe(expected);
  });

  test.each([
    ['verify-full', /self.signed/],
    [`verify-full&sslrootcert=${certificate}`, /does not match/],
  ])('case %#: it refuses as psql does', async (mode, reason) => {
    await expect(encrypted(`${server.url}?sslmode=${mode}`)).rejects.toThrow(reason);
  });
});
