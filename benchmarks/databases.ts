import { randomUUID } from 'node:crypto';
import pg from 'pg';

/** The name of a migrated database that nobody connects to, so that it can be cloned. */
export const TEMPLATE = 'migrated';

export async function onServer(url: string, sql: string): Promise<void> {
  const client = new pg.Client(url);
  await client.connect();
  await client.query(sql).finally(() => client.end());
}

/** Makes a copy of one of a server's databases, and gives its URL. */
export async function cloneDatabase(
  serverUrl: string,
  template: string,
  name: string = `scratch_${randomUUID().replaceAll('-', '')}`,
): Promise<string> {
  await onServer(serverUrl, `CREATE DATABASE ${name} TEMPLATE ${template}`);
  return new URL(`/${name}`, serverUrl).href;
}
