import { z } from 'zod';
import { DispositionsTable } from '@/components/quality/dispositions-table';
import { PastedList } from '@/components/quality/pasted-list';
import { subjectPage } from '@/components/quality/subject-page';
import { Card, Field } from '@/components/ui/layout';
import { page } from '@/components/ui/page';
import { titled } from '@/components/ui/visitor';
import { confined } from '@/lib/access/confine';
import { may } from '@/lib/access/roles';
import { parseOrRefuse } from '@/lib/errors';
import { textSchema } from '@/lib/names';
import { listStandings } from '@/lib/records/dispositions/find';

export const generateMetadata = titled('record.units');

const querySchema = z.object({
  serial: textSchema(64).optional(),
  lot: textSchema(64).optional(),
  source: z.enum(['real', 'simulated']).optional(),
});

export default page('read', async ({ voice, database, caller, query }) => {
  const { say } = voice;
  const { serial, lot, source } = confined(caller, parseOrRefuse(querySchema, query, 'The search'));
  const subject = serial || lot;
  if (subject) return subjectPage(database, caller, { scope: serial ? 'unit' : 'lot', subject, source });

  const stopped = (await listStandings(database, caller)).filter(({ state }) => state !== 'golden');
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
      <Card title={say('quality.holdScrapped')} about={stopped.length === 0 && say('quality.nothingHoldScrapped')}>
        {stopped.length > 0 && <DispositionsTable entries={stopped} />}
      </Card>
    </>
  );
});
