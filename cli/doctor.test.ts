import fs from 'node:fs';
import path from 'node:path';
import pg from 'pg';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { plumbline, scratchFolder } from '@/test/command';
import { testDatabase } from '@/test/database';
import { hasSocat, pseudoTerminal } from '@/test/pseudo-terminal';

const folder = scratchFolder();
afterAll(() => fs.rmSync(folder, { recursive: true }));

function doctor(socket, env) {
  const [rig, data] = ['rig.json', 'data'].map((name) => path.join(folder, name));
  fs.writeFileSync(rig, JSON.stringify({ station: 'one', sockets: [{ name: '1', ...socket }] }));
  return plumbline(['doctor', '--data', data, ...(socket ? ['--rig', rig] : [])], env);
}

test('with no rig and no records it passes, and makes nothing', async () => {
  expect(await doctor()).toMatchObject({ status: 0, stdout: expect.stringContaining('Database: none yet') });
  expect(fs.existsSync(path.join(folder, 'data'))).toBe(false);
});

test('a port that is missing or is a file, and a rig that is wrong, each fail with a cure', async () => {
  for (const [port, told] of [
    [path.join(folder, 'tty'), /FAIL .*There is no port.*\n +Plug it in/],
    [path.join(folder, 'rig.json'), /FAIL .*is not a serial port/],
    ['', /FAIL +Rig: .*port.*\n +Mend it/],
  ])
    expect(await doctor({ adapter: { type: 'i2cdriver', port } })).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(told),
    });
});

test.skipIf(!hasSocat)(
  'it finds the adapter and the parts, a slow timer, and a thermometer that is missing',
  async () => {
    const { port, close } = await pseudoTerminal('i2cdriver', '--latency 16');
    onTestFinished(close);
    const adapter = { type: 'i2cdriver', port };
    const sound = await doctor({ adapter, thermometer: { part: 'tmp117', address: '0x48' } });
    expect(sound).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/ok +Socket 1, bus: answers at 0x1D, 0x48, 0x50/),
    });
    expect(sound.stdout).toMatch(/warn +Socket 1, latency.*\n.*timer to 1 ms/);
    expect((await doctor({ adapter, thermometer: { part: 'tmp117', address: '0x4A' } })).stdout).toMatch(
      /FAIL .*not the thermometer at 0x4A/,
    );
  },
);

test('it tells of migrations that are missing or too new, and of a database that is not there', async () => {
  const { url } = await testDatabase();
  const client = new pg.Client(url);
  await client.connect();
  onTestFinished(() => client.end());
  await client.query("UPDATE _prisma_migrations SET finished_at = NULL WHERE migration_name LIKE '0003%'");
  expect((await doctor(null, { DATABASE_URL: url })).stdout).toMatch(/warn +Migrations: 1 migration to apply/);
  await client.query(
    "UPDATE _prisma_migrations SET finished_at = now(), migration_name = '9999' WHERE finished_at IS NULL",
  );
  expect(await doctor(null, { DATABASE_URL: url })).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/A newer Plumbline/),
  });
  const { stdout } = await doctor(null, { DATABASE_URL: `${url}_missing` });
  expect(stdout).toMatch(/FAIL +Database: .*cannot be reached.*\n +Check DATABASE_URL/);
  expect(stdout).not.toContain(new URL(url).password);
});
