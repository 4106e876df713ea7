import { z } from 'zod';
import { DispositionsTable } from '@/components/quality/dispositions-table';
import { PastedList } from '@/components/quality/pasted-list';
import { subjectPage } from '@/components/quality/subject-page';
import { Card, Field } from '@/components/ui/layout';
import { Link } from '@/components/ui/link';
import { hrefWith } from '@/components/ui/links';
import { page } from '@/components/ui/page';
import { titled } from '@/components/ui/visitor';
import { parseOrRefuse } from '@/lib/core/errors';
import { textSchema } from '@/lib/core/names';
import { listStandings } from '@/lib/records/dispositions/find';
import { confined } from '@/lib/roles/confine';
import { may } from '@/lib/roles/roles';

export const generateMetadata = titled('record.units');

const PAGE_SIZE = 50;

const querySchema = z.object({
  serial: textSchema(64).optional(),
  lot: textSchema(64).optional(),
  source: z.enum(['real', 'simulated']).optional(),
  before: z.coerce.number().pipe(z.int32()).optional(),
});

export default page('read', async ({ voice, database, caller, query }) => {
  const { say } = voice;
  const { serial, lot, source, before } = confined(caller, parseOrRefuse(querySchema, query, 'The search'));
  const subject = serial || lot;
  if (subject) return subjectPage(database, caller, { scope: serial ? 'unit' : 'lot', subject, source });

  const found = await listStandings(database, caller, { states: ['hold', 'scrapped'], before, limit: PAGE_SIZE + 1 });
  const stopped = found.slice(0, PAGE_SIZE);
  const pageAt = (id?: number): string => hrefWith('/units', query, { before: id?.toString() });
  return (
    <>
      <h1>{say('quality.unitsLots')}</h1>
      <Card about={say('quality.findUnitSee')}>
        <div className="row" style={{ gap: 32 }}>
          <form className="row" action="/units">
            <Field label={say('record.serial')}>
              <input name="serial" required autoFocus />
            </Field>
            <button className="primary">{say('quality.findUnit')}</button>
          </form>
          <form className="row" action="/units">
            <Field label={say('record.lot')}>
              <input name="lot" required />
            </Field>
            <button>{say('quality.findLot')}</button>
          </form>
        </div>
      </Card>
      {may(caller, 'decide') && <PastedList source={source ?? 'real'} />}
      <Card
        title={say('quality.holdScrapped')}
        about={stopped.length === 0 && !before && say('quality.nothingHoldScrapped')}
      >
        {stopped.length > 0 && <DispositionsTable entries={stopped} />}
        <p className="row">
          {before !== undefined && <Link href={pageAt()}>{say('runs.firstPage')}</Link>}
          {found.length > PAGE_SIZE && <Link href={pageAt(stopped.at(-1)?.id)}>{say('runs.nextPage')}</Link>}
        </p>
      </Card>
    </>
  );
});
