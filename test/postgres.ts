import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { cloneDatabase, onServer, TEMPLATE } from '../benchmarks/databases';
import { EmbeddedPostgres } from '../lib/records/postgres/embedded';
import { openRecords } from '../lib/records/postgres/open';

/** One real server for the whole test run, in a private folder. Its template is migrated once, and each test file clones it. */
export default async function setup({ provide }) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'plumbline-test-'));
  const server = await EmbeddedPostgres.open(folder);
  // Its databases live for seconds, so they need no tidying.
  await onServer(server.url, 'ALTER SYSTEM SET autovacuum = off');
  await onServer(server.url, 'SELECT pg_reload_conf()');
  await (await openRecords('', await cloneDatabase(server.url, 'template0', TEMPLATE))).close();
  provide('postgresUrl', server.url);
  return async () => {
    await server.close();
    fs.rmSync(folder, { recursive: true });
  };
}
