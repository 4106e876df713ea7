import { afterAll, inject, onTestFinished } from 'vitest';
import { cloneDatabase, TEMPLATE } from '../benchmarks/databases';
import { Link } from '../benchmarks/link';
import { connectDatabase, RUN_QUERY_DEADLINE_MS } from '../lib/records/postgres/connect';
import { mustFire } from './hooks';

export const emptyDatabaseUrl = () => cloneDatabase(inject('postgresUrl'), 'template0');

export const migratedDatabaseUrl = () => cloneDatabase(inject('postgresUrl'), TEMPLATE);

/** A migrated database for one test file. */
export async function testDatabase() {
  const url = await migratedDatabaseUrl();
  const database = connectDatabase(url, RUN_QUERY_DEADLINE_MS);
  afterAll(() => database.close());
  return { ...database, url };
}

/** The same database, through a link that can fail. */
export async function cuttable(url, deadlineMs = RUN_QUERY_DEADLINE_MS) {
  const link = await Link.open(url);
  const database = connectDatabase(link.url, deadlineMs);
  onTestFinished(async () => {
    link.close();
    await database.close();
  });
  return {
    database,
    cut: (fault) => link.cut(typeof fault === 'string' ? fault : 'reset'),
    mend: () => link.mend(),
    /** The link fails at the next request that matches. The test fails if there is none. */
    failAt(request, fault) {
      const strike = mustFire(`the ${fault} at ${request}`, () => ((link.onRequest = null), fault));
      link.onRequest = (sent) => (request.test(sent) ? strike() : null);
    },
  };
}
