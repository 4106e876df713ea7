import type { Database } from '../database';
import { addBuiltInRecipes } from '../recipes/save';
import { connectDatabase, RUN_QUERY_DEADLINE_MS } from './connect';
import { EmbeddedPostgres } from './embedded';
import { reachExternal } from './external';
import { migrate, MIGRATIONS } from './migrate';

const WATCH_EVERY_MS = 3000;

export interface Server {
  url: string;
  close(): Promise<void>;
}

export interface Records extends Server {
  /** For runs. It has its own connections, so that no report can keep a unit waiting. */
  database: Database;
  /** For pages and exports, with no deadline. */
  reports: Database;
}

/** The server at `url`, or else the embedded one in `dataFolder`, started. What it holds is left as it is. */
export async function openServer(dataFolder: string, url: string | undefined): Promise<Server> {
  if (url) return { url: await reachExternal(url), close: async () => undefined };
  const embedded = await EmbeddedPostgres.open(dataFolder);
  const stopWatching = embedded.watch(WATCH_EVERY_MS);
  return { url: embedded.url, close: () => stopWatching().then(() => embedded.close()) };
}

/** The same, migrated and ready. */
export async function openRecords(dataFolder: string, given: string | undefined): Promise<Records> {
  const server = await openServer(dataFolder, given);
  const { url } = server;
  const database = connectDatabase(url, RUN_QUERY_DEADLINE_MS);
  const reports = connectDatabase(url);
  const close = async (): Promise<void> => {
    await Promise.all([database.close(), reports.close()]);
    await server.close();
  };
  try {
    await migrate(url, MIGRATIONS);
    await addBuiltInRecipes(database);
  } catch (error) {
    await close();
    throw error;
  }
  return { url, database, reports, close };
}
