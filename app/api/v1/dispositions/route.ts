import { z } from 'zod';
import { textSchema } from '@/lib/core/names';
import { inEnglish } from '@/lib/core/voice';
import { route } from '@/lib/http/route';
import { decisionSchema, dispositionSchema } from '@/lib/records/dispositions/disposition';
import { findDispositions, findHolds, findStanding, listStandings } from '@/lib/records/dispositions/find';
import { saveDisposition } from '@/lib/records/dispositions/save';
import { doubtAboutLot } from '@/lib/records/lots';
import { confined } from '@/lib/roles/confine';

export const GET = route(
  {
    summary:
      'What was decided about a unit or a lot, what stands, and its open holds. With neither: all that is held, scrapped or golden',
    needs: 'read',
    query: z.object({
      serial: textSchema(64).optional(),
      lot: textSchema(64).optional(),
      source: z.enum(['real', 'simulated']).optional(),
      limit: z.coerce
        .number()
        .pipe(z.int32().positive())
        .optional()
        .describe('With no serial or lot: the most entries to give.'),
      before: z.coerce.number().pipe(z.int32()).optional().describe('The id of the last entry of the page before.'),
    }),
    answer: z.object({
      standing: dispositionSchema.nullable(),
      holds: z.array(dispositionSchema).optional(),
      entries: z.array(dispositionSchema),
    }),
  },
  async ({ database, caller, query }) => {
    if (!query.serial && !query.lot) return { standing: null, entries: await listStandings(database, caller, query) };
    const simulated = confined(caller, query).source === 'simulated';
    const standing = await findStanding(database, query.serial, simulated, query.lot);
    const holds = await findHolds(database, query.serial, simulated, query.lot);
    return { standing, holds, entries: await findDispositions(database, query, simulated) };
  },
);

export const POST = route(
  {
    summary: 'Hold, release or scrap a unit or a lot, or make a unit golden. A release may name the holds that it ends',
    needs: 'decide',
    body: decisionSchema,
    answer: dispositionSchema.extend({ warning: z.string().nullable() }),
  },
  async ({ database, caller, body }) => ({
    ...(await saveDisposition(database, caller, body)),
    warning:
      body.scope === 'lot'
        ? await doubtAboutLot(database, body.subject, body.simulated).then((doubt) => doubt && inEnglish(doubt))
        : null,
  }),
);
