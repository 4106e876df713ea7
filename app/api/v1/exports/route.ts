import { z } from 'zod';
import { FORMAT_NAMES } from '@/lib/exports/names';
import { download } from '@/lib/http/download';
import { route } from '@/lib/http/route';
import { runFilterSchema } from '@/lib/records/filter';
import { withStoredSerials } from '@/lib/records/runs/find';
import { confined } from '@/lib/roles/confine';

// Strict, because a mistyped filter would export the whole database.
const request = runFilterSchema
  .extend({ format: z.enum(FORMAT_NAMES), compact: z.union([z.boolean(), z.stringbool()]).optional() })
  .strict();
const answer = 'application/octet-stream';

export const GET = route(
  { summary: 'Stream the runs that match, oldest first', needs: 'export', query: request, answer },
  async ({ database, caller, query }) => download(database, await withStoredSerials(database, confined(caller, query))),
);

export const POST = route(
  { summary: 'The same, for a list of serials too long for a URL', needs: 'export', body: request, answer },
  async ({ database, caller, body }) => download(database, await withStoredSerials(database, confined(caller, body))),
);
