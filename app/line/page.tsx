import Link from 'next/link';
import type { ReactNode } from 'react';
import { ParetoChart, ThroughputCharts } from '@/components/charts/line';
import { FillHistory } from '@/components/quality/fill-history';
import { FixtureAlarms, FixtureHealthTable } from '@/components/quality/fixture-health';
import { ProcessCard } from '@/components/quality/process-card';
import { FilterForm, hrefWith } from '@/components/runs/filter-form';
import { SimulatedBadge } from '@/components/ui/badges';
import { Card, Empty, Facts, Table } from '@/components/ui/layout';
import { page } from '@/components/ui/page';
import { confined } from '@/lib/access/confine';
import { parseOrRefuse } from '@/lib/errors';
import { lineOf, lineQuerySchema } from '@/lib/quality/line';
import { listRecipes } from '@/lib/records/recipes/find';
import { causeTitle, figure } from '@/lib/records/titles';

/** With fewer runs than this, the charts have little to show. */
const FEW_RUNS = 20;

export const metadata = { title: 'Line' };

export default page('read', async ({ database, caller, recipeView, query, fillHistory }) => {
  const filter = confined(caller, parseOrRefuse(lineQuerySchema, query, 'The filter'));
  const [line, recipes] = await Promise.all([lineOf(database, filter), listRecipes(database, recipeView)]);
  const { source, from, causes, throughput, fixtures } = line;
  const { runs, units, passedFirst, passedFinally, errors, aborted, open } = line.yield;
  const share = (passed: number): string | null => (units === 0 ? null : `${((100 * passed) / units).toFixed(1)} %`);
  const runsLink = (count: number, outcome?: string): ReactNode => (
    <Link href={hrefWith('/runs', query, { source, from, outcome, measurement: undefined })} prefetch={false}>
      {count.toLocaleString('en')}
    </Link>
  );
  const [failures, faults] = (['fail', 'error'] as const).map((kind) =>
    causes.filter(({ outcome }) => outcome === kind),
  );
  const offer = fillHistory && runs < FEW_RUNS && <FillHistory />;

  return (
    <>
      <h1>
        The line <SimulatedBadge simulated={source === 'simulated'} />
      </h1>
      <FilterForm
        path="/line"
        filter={{ ...filter, source, from }}
        recipes={recipes.map(({ name }) => name)}
        fields={['from', 'to', 'recipe', 'lot', 'station', 'fixture', 'operator', 'source']}
        oneSource
      />
      {runs === 0 ? (
        <Empty title={`No ${source} runs in this filter`}>
          <p>Yield, causes of failure and control charts appear here once units have been calibrated.</p>
          {offer}
        </Empty>
      ) : (
        <>
          {offer && <Card>{offer}</Card>}
          <FixtureAlarms fixtures={fixtures} />
          <Card>
            <Facts
              large
              facts={[
                ['First-pass yield', share(passedFirst), `${passedFirst} of ${units} units`],
                ['Final yield', share(passedFinally), `${passedFinally} of ${units} units`],
                ['Errors', runsLink(errors, 'error'), 'not in yield'],
                ['Aborted', runsLink(aborted, 'aborted'), 'not in yield'],
                ['Runs', runsLink(runs), open > 0 && `${open} not finished`],
                [
                  'Cycle time',
                  throughput.medianSeconds && `${figure(throughput.medianSeconds)} s`,
                  throughput.p95Seconds && `median; 95 % within ${figure(throughput.p95Seconds)} s`,
                ],
              ]}
            />
          </Card>
          <div className="columns">
            <Card title="Causes" about={failures.length === 0 && 'No unit failed.'}>
              {failures.length > 0 && <ParetoChart causes={failures} />}
            </Card>
            <Card
              title="Fixture health"
              about={
                fixtures.length === 0
                  ? 'No run in this filter fitted an accelerometer on a named fixture.'
                  : "Each pose's latest residuals against its first since the survey."
              }
            >
              {fixtures.length > 0 && <FixtureHealthTable fixtures={fixtures} />}
              {faults.length > 0 && (
                <>
                  <h3>Errors</h3>
                  <Table
                    label="Errors"
                    headings={['Cause', '#Runs']}
                    rows={faults.map(({ cause, count }) => [causeTitle('error', cause), count])}
                  />
                </>
              )}
            </Card>
          </div>
          <Card>
            <ThroughputCharts throughput={throughput} />
          </Card>
          <ProcessCard line={line} query={query} />
        </>
      )}
    </>
  );
});
