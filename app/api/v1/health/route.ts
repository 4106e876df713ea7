import { z } from 'zod';
import { openRoute } from '@/lib/http/route';
import { databaseState, databaseStateSchema } from '@/lib/records/health';

export const GET = openRoute(
  {
    summary: 'Whether the station is serving, and whether its database can save a run',
    answer: z.object({
      status: z.literal('ok').describe('The station is serving. This says nothing of its database.'),
      version: z.string(),
      database: z.boolean().describe('False if it is out of reach, read-only or on a full disk.'),
      databaseState: databaseStateSchema,
    }),
  },
  async ({ database, version }) => {
    const state = await databaseState(database.pool);
    return { status: 'ok' as const, version, database: state === 'ok', databaseState: state };
  },
);
