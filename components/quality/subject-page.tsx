import type { ReactNode } from 'react';
import type { Database } from '@/lib/records/database';
import { stopsUnit } from '@/lib/records/dispositions/disposition';
import { countStoppedOtherwise, findDispositions, findInForce } from '@/lib/records/dispositions/find';
import type { RunFilter } from '@/lib/records/filter';
import { doubtAboutLot } from '@/lib/records/lots';
import { findRetests } from '@/lib/records/retests/find';
import { withStoredSerials } from '@/lib/records/runs/find';
import { listRuns } from '@/lib/records/runs/list';
import { may, type Caller } from '@/lib/roles/roles';
import { ExportLinks, formatsFor } from '../runs/export-links';
import { RunsTable } from '../runs/runs-table';
import { ApiForm } from '../ui/api-form';
import { StateBadge } from '../ui/badges';
import { Card, Field } from '../ui/layout';
import { Link } from '../ui/link';
import { hrefWith } from '../ui/links';
import { Refusal } from '../ui/problem';
import { SimulatedBadge } from '../ui/simulated';
import { currentVoice } from '../ui/visitor';
import { DecisionForm } from './decision-form';
import { DispositionsTable } from './dispositions-table';
import { HoldList } from './hold-list';

const MOST_RUNS = 100;

interface Subject {
  scope: 'unit' | 'lot';
  subject: string;
  source: 'real' | 'simulated' | undefined;
}

/** One unit or one lot: its runs, what QA has decided, and the form to decide. */
export async function subjectPage(
  database: Database,
  caller: Caller,
  { scope, subject: typed, source: given }: Subject,
): Promise<ReactNode> {
  const { say } = await currentVoice();
  // A real account decides about the real line, whatever rig this station has.
  const source = given ?? 'real';
  const simulated = source === 'simulated';
  const filterIn = (source: Subject['source']): Promise<RunFilter> =>
    withStoredSerials<RunFilter>(database, scope === 'unit' ? { serial: [typed], source } : { lot: typed, source });
  const filter = await filterIn(source);
  const subject = filter.serial?.length === 1 ? filter.serial[0] : typed;
  const query: Record<string, string> = { [scope === 'unit' ? 'serial' : 'lot']: subject, source };
  const { runs, next } = await listRuns(database, filter, MOST_RUNS);
  const entries = await findDispositions(database, query, simulated);
  const inForce = await findInForce(database, query.serial, simulated, query.lot);
  const standing = inForce.at(0);
  const isStoppedLot = scope === 'lot' && inForce.some(stopsUnit);
  const doubt = scope === 'lot' ? await doubtAboutLot(database, subject, simulated) : null;
  const hasSimulated = !simulated && (await listRuns(database, await filterIn('simulated'), 1)).runs.length > 0;
  const locked = scope === 'unit' && runs.some((run) => run.locked);
  const failures = scope === 'unit' && !locked ? (await findRetests(database.prisma, subject, simulated)).counted : 0;

  return (
    <>
      <h1>
        {scope === 'lot' ? say('quality.lot', { subject }) : subject}{' '}
        {standing && <StateBadge state={standing.state} />}{' '}
        {locked && <span className="badge">{say('quality.locked')}</span>} <SimulatedBadge simulated={simulated} />
      </h1>
      <Refusal reason={doubt} />
      {hasSimulated && (
        <p>
          {say('quality.pageRealLine')}{' '}
          <Link href={hrefWith('/units', query, { source: 'simulated' })}>
            {say(scope === 'lot' ? 'quality.simulatedLotSame' : 'quality.simulatedUnitSame')}
          </Link>
        </p>
      )}
      <Card title={say('quality.disposition')} about={say(scope === 'lot' ? 'holds.aboutLot' : 'holds.aboutUnit')}>
        {may(caller, 'decide') ? (
          <DecisionForm
            key={hrefWith('/units', query)}
            about={{ scope, subject, simulated }}
            inForce={inForce}
            stoppedOtherwise={isStoppedLot ? await countStoppedOtherwise(database, subject, simulated) : 0}
            isNew={doubt !== null && entries.length === 0}
          />
        ) : (
          <HoldList holds={inForce.filter(({ state }) => state === 'hold').reverse()} />
        )}
        {entries.length > 0 && <DispositionsTable entries={entries} />}
      </Card>
      {failures > 0 && (
        <Card title={say('quality.retests')} about={say('quality.againstRecipeRetest', { n: failures })}>
          {may(caller, 'decide') && (
            <ApiForm path="/retests" fixed={{ serial: subject, simulated }} button={say('quality.liftCap')}>
              <Field label={say('quality.whyMayTested')}>
                <textarea name="reason" required maxLength={500} rows={2} cols={44} />
              </Field>
            </ApiForm>
          )}
        </Card>
      )}
      <Card
        title={scope === 'unit' ? say('quality.attempts') : say('quality.runs')}
        about={runs.length === 0 && say(scope === 'lot' ? 'quality.thereNoRun' : 'quality.thereNoRunUnit')}
      >
        {runs.length > 0 && (
          <>
            <RunsTable runs={runs} />
            <p className="row">
              {may(caller, 'export') && (
                <ExportLinks
                  query={query}
                  formats={scope === 'unit' ? formatsFor(runs) : ['csv', 'xlsx', 'json', 'openhtf']}
                />
              )}
              {next && <Link href={hrefWith('/runs', query)}>{say('quality.allRuns')}</Link>}
            </p>
          </>
        )}
      </Card>
    </>
  );
}
