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
import { titled } from '@/components/ui/visitor';
import { confined } from '@/lib/access/confine';
import { parseOrRefuse } from '@/lib/errors';
import { fixed, rough } from '@/lib/language/phrase';
import { lineOf, lineQuerySchema } from '@/lib/quality/line';
import { listRecipes } from '@/lib/records/recipes/find';
import { causeTitle } from '@/lib/records/titles';

/** With fewer runs than this, the charts have little to show. */
const FEW_RUNS = 20;

export const generateMetadata = titled('quality.line');

export default page('read', async ({ voice, database, caller, recipeView, query, fillHistory }) => {
  const { say, figure, language } = voice;
  const filter = confined(caller, parseOrRefuse(lineQuerySchema, query, 'The filter'));
  const [line, recipes] = await Promise.all([lineOf(database, filter), listRecipes(database, recipeView)]);
  const { source, from, causes, throughput, fixtures } = line;
  const { runs, units, passedFirst, passedFinally, errors, aborted, open } = line.yield;
  const share = (passed: number): string | null =>
    units === 0 ? null : say('quality.n', { n: fixed((100 * passed) / units, 1) });
  const runsLink = (count: number, outcome?: string): ReactNode => (
    <Link href={hrefWith('/runs', query, { source, from, outcome, measurement: undefined })} prefetch={false}>
      {count.toLocaleString(language)}
    </Link>
  );
  const [failures, faults] = (['fail', 'error'] as const).map((kind) =>
    causes.filter(({ outcome }) => outcome === kind),
  );
  const offer = fillHistory && runs < FEW_RUNS && <FillHistory />;

  return (
    <>
      <h1>
        {say('quality.lineHeading')} <SimulatedBadge simulated={source === 'simulated'} />
      </h1>
      <FilterForm
        path="/line"
        filter={{ ...filter, source, from }}
        recipes={recipes.map(({ name }) => name)}
        fields={['from', 'to', 'recipe', 'lot', 'station', 'fixture', 'operator', 'source']}
        oneSource
      />
      {runs === 0 ? (
        <Empty title={say(source === 'real' ? 'quality.noRealRuns' : 'quality.noSimulatedRuns')}>
          <p>{say('quality.yieldCausesFailure')}</p>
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
                [say('quality.firstPassYield'), share(passedFirst), say('quality.units', { n: passedFirst, units })],
                [say('quality.finalYield'), share(passedFinally), say('quality.units', { n: passedFinally, units })],
                [say('quality.errors'), runsLink(errors, 'error'), say('quality.notYield')],
                [say('record.abortedTitle'), runsLink(aborted, 'aborted'), say('quality.notYield')],
                [say('quality.runs'), runsLink(runs), open > 0 && say('quality.notFinished', { open })],
                [
                  say('quality.cycleTime'),
                  throughput.medianSeconds && `${figure(throughput.medianSeconds)} s`,
                  throughput.p95Seconds && say('quality.medianWithinS', { p95Seconds: rough(throughput.p95Seconds) }),
                ],
              ]}
            />
          </Card>
          <div className="columns">
            <Card title={say('quality.causes')} about={failures.length === 0 && say('quality.noUnitFailed')}>
              {failures.length > 0 && <ParetoChart causes={failures} />}
            </Card>
            <Card
              title={say('quality.fixtureHealth')}
              about={fixtures.length === 0 ? say('quality.noRunFilter') : say('quality.eachPoseLatest')}
            >
              {fixtures.length > 0 && <FixtureHealthTable fixtures={fixtures} />}
              {faults.length > 0 && (
                <>
                  <h3>{say('quality.errors')}</h3>
                  <Table
                    label={say('quality.errors')}
                    headings={[say('quality.cause'), `#${say('quality.runs')}`]}
                    rows={faults.map(({ cause, count }) => [causeTitle('error', cause, voice), count])}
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
