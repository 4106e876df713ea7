import fs from 'node:fs';
import path from 'node:path';
import pg from 'pg';
import { afterAll, afterEach, describe, expect, test, vi } from 'vitest';
import { scratchFolder } from '@/test/command';
import { choosePrograms } from './choose';
import { EmbeddedPostgres } from './embedded';
import { packagedPrograms } from './packaged';

const scratch = scratchFolder();
afterAll(() => fs.rmSync(scratch, { recursive: true }));
afterEach(() => vi.unstubAllEnvs());

function build(name, script, programs = ['postgres', 'initdb', 'pg_ctl']) {
  const bin = path.join(scratch, name);
  fs.mkdirSync(bin);
  for (const program of programs) fs.writeFileSync(path.join(bin, program), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  return bin;
}

describe.skipIf(process.platform === 'win32')('among the builds on a machine', () => {
  const right = build('right one', 'echo "postgres (PostgreSQL) 17.6 (Debian 17.6-0+deb13u1)"');
  const old = build('old', 'echo "postgres (PostgreSQL) 15.18"');
  const broken = build('broken', 'exit 127');
  const partial = build('partial', 'echo "postgres (PostgreSQL) 17.6"', ['postgres']);
  const PATH = [old, broken, partial, right].join(path.delimiter);

  test('the first whole Postgres 17 on the PATH comes before the packaged one', () => {
    expect(choosePrograms({ PATH }, undefined)).toBe(right);
  });

  test("with none there, it is Debian's or the packaged one, and never one by a relative path", () => {
    const others = [old, broken, partial, path.relative('.', right)].join(path.delimiter);
    expect(['/usr/lib/postgresql/17/bin', packagedPrograms(undefined)]).toContain(
      choosePrograms({ PATH: others }, undefined),
    );
  });

  test('the user has the last word', () => {
    expect(choosePrograms({ PLUMBLINE_POSTGRES: right }, undefined)).toBe(right);
    expect(choosePrograms({ PATH, PLUMBLINE_POSTGRES: 'packaged' }, undefined)).toBe(packagedPrograms(undefined));
  });

  test.each([
    [old, 'it holds Postgres 15'],
    [broken, 'its postgres does not run'],
    [partial, 'it has no initdb'],
    [path.join(scratch, 'absent'), 'it has no postgres'],
  ])('a named folder that will not do is refused: %#', (bin, cause) => {
    expect(() => choosePrograms({ PATH, PLUMBLINE_POSTGRES: bin }, undefined)).toThrow(`${bin}, and ${cause}`);
  });
});

const usual = process.env.PLUMBLINE_POSTGRES ?? '';
test.each([
  ['packaged', usual],
  [usual, 'packaged'],
])('a data folder opens whole after a change of build: %#', async (first, second) => {
  const folder = fs.mkdtempSync(path.join(scratch, 'data-'));
  const ask = async (named, sql) => {
    vi.stubEnv('PLUMBLINE_POSTGRES', named);
    const server = await EmbeddedPostgres.open(folder);
    const client = new pg.Client(server.url);
    try {
      await client.connect();
      return (await client.query(sql)).rows;
    } finally {
      await client.end();
      await server.close();
    }
  };
  await ask(first, "CREATE TABLE kept (serial text PRIMARY KEY); INSERT INTO kept VALUES ('ü-1'), ('a-2'), ('Z-3')");
  expect(await ask(second, 'SELECT array_agg(serial ORDER BY serial) AS serials FROM kept')).toEqual([
    { serials: ['Z-3', 'a-2', 'ü-1'] },
  ]);
});
