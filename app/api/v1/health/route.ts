import { z } from 'zod';
import { openRoute } from '@/lib/http/route';

export const GET = openRoute(
  {
    summary: 'Whether the station is serving, and whether it can reach its database',
    answer: z.object({ status: z.literal('ok'), version: z.string(), database: z.boolean() }),
  },
  async ({ database, version }) => ({
    status: 'ok' as const,
    version,
    database: await database.pool.query('SELECT 1').then(Boolean, () => false),
  }),
);
