import { z } from 'zod';
import { DispositionsTable } from '@/components/quality/dispositions-table';
import { subjectPage } from '@/components/quality/subject-page';
import { Card, Field } from '@/components/ui/layout';
import { page } from '@/components/ui/page';
import { confined } from '@/lib/access/confine';
import { parseOrRefuse } from '@/lib/errors';
import { textSchema } from '@/lib/names';
import { listStandings } from '@/lib/records/dispositions/find';

export const metadata = { title: 'Units' };

const querySchema = z.object({
  serial: textSchema(64).optional(),
  lot: textSchema(64).optional(),
  source: z.enum(['real', 'simulated']).optional(),
});

export default page('read', async ({ database, caller, query }) => {
  const { serial, lot, source } = confined(caller, parseOrRefuse(querySchema, query, 'The search'));
  const subject = serial || lot;
  if (subject) return subjectPage(database, caller, { scope: serial ? 'unit' : 'lot', subject, source });

  const stopped = (await listStandings(database, caller)).filter(({ state }) => state !== 'golden');
  return (
    <>
      <h1>Units and lots</h1>
      <Card about="Find a unit to see every attempt, or to hold, release or scrap it. A lot can be held as a whole.">
        <div className="row" style={{ gap: 32 }}>
          <form className="row" action="/units">
            <Field label="Serial">
              <input name="serial" required autoFocus />
            </Field>
            <button className="primary">Find the unit</button>
          </form>
          <form className="row" action="/units">
            <Field label="Lot">
              <input name="lot" required />
            </Field>
            <button>Find the lot</button>
          </form>
        </div>
      </Card>
      <Card title="On hold or scrapped" about={stopped.length === 0 && 'Nothing is on hold or scrapped.'}>
        {stopped.length > 0 && <DispositionsTable entries={stopped} />}
      </Card>
    </>
  );
});
