import { ParetoChart } from '@/components/charts/pareto';
import { ThroughputCharts, YieldChart } from '@/components/charts/periods';
import { FilterBar } from '@/components/filters/filter-bar';
import { BreakdownCard } from '@/components/quality/breakdown';
import { FillHistory } from '@/components/quality/fill-history';
import { FindingsList } from '@/components/quality/findings';
import { FixtureAlarms, FixtureHealthTable } from '@/components/quality/fixture-health';
import { LineFigures } from '@/components/quality/line-figures';
import { ProcessCard } from '@/components/quality/process-card';
import { Card, Empty, Table } from '@/components/ui/layout';
import { Link } from '@/components/ui/link';
import { queryFor, runsHref } from '@/components/ui/links';
import { page } from '@/components/ui/page';
import { SimulatedBadge } from '@/components/ui/simulated';
import { Tabs } from '@/components/ui/tabs';
import { titled } from '@/components/ui/visitor';
import { parseOrRefuse } from '@/lib/core/errors';
import { COUNTED } from '@/lib/quality/counted';
import { filledIn, lineOf, lineQuerySchema } from '@/lib/quality/line';
import { yieldLimits } from '@/lib/quality/yield-limits';
import { isReversed } from '@/lib/records/filter';
import { causeTitle } from '@/lib/records/titles';
import { confined } from '@/lib/roles/confine';
import { may } from '@/lib/roles/roles';

/** With fewer runs than this, the charts have little to show. */
const FEW_RUNS = 20;
const MOST_FINDINGS = 4;

export const generateMetadata = titled('quality.line');

export default page('read', async ({ voice, database, caller, query, fillHistory }) => {
  const { say, timeZone } = voice;
  const { measurement, ...given } = confined(caller, parseOrRefuse(lineQuerySchema, query, 'The filter'));
  const filter = await filledIn(database, given, timeZone);
  const { source } = filter;
  const head = (
    <>
      <h1>
        {say('quality.lineHeading')} <SimulatedBadge simulated={source === 'simulated'} />
      </h1>
      <FilterBar filter={filter} />
    </>
  );
  if (isReversed(filter)) return head;
  const line = await lineOf(database, { ...filter, measurement }, timeZone);
  const { causes, throughput, fixtures } = line;
  const { runs, units, passedFirst } = line.yield;
  const selection = queryFor(filter);
  const [failures, faults] = (['fail', 'error'] as const).map((kind) =>
    causes.filter(({ outcome }) => outcome === kind),
  );
  const offer = fillHistory && runs < FEW_RUNS && <FillHistory />;
  if (runs === 0) {
    return (
      <>
        {head}
        <Empty title={say(source === 'real' ? 'quality.noRealRuns' : 'quality.noSimulatedRuns')}>
          <p>{say('quality.yieldCausesFailure')}</p>
          {offer}
        </Empty>
      </>
    );
  }
  const causesTab = (
    <div className="columns">
      <Card title={say('quality.causes')} about={failures.length === 0 && say('quality.noUnitFailed')}>
        {failures.length > 0 && <ParetoChart causes={failures} selection={selection} />}
        {faults.length > 0 && (
          <Table
            label={say('quality.errors')}
            headings={[say('quality.errors'), `#${say('quality.runs')}`]}
            rows={faults.map(({ cause, count }) => [
              causeTitle('error', cause, voice),
              <Link key="runs" href={runsHref(selection, { ...COUNTED.errors, cause })}>
                {count}
              </Link>,
            ])}
          />
        )}
      </Card>
      <BreakdownCard line={line} selection={selection} />
    </div>
  );
  const yieldTab = (
    <>
      {units > 0 && (
        <Card>
          <YieldChart
            throughput={throughput}
            selection={selection}
            usual={passedFirst / units}
            limits={throughput.buckets.map((one) => (one.units ? yieldLimits(passedFirst / units, one.units) : null))}
          />
        </Card>
      )}
      <Card title={say('finding.findings')}>
        <FindingsList selection={selection} mayDecide={may(caller, 'decide')} most={MOST_FINDINGS} />
      </Card>
      {causesTab}
    </>
  );
  return (
    <>
      {head}
      {offer && <Card>{offer}</Card>}
      <FixtureAlarms fixtures={fixtures} />
      <LineFigures line={line} selection={selection} />
      <Tabs
        label={say('quality.lineHeading')}
        first={measurement ? 1 : 0}
        tabs={[
          [say('quality.yield'), yieldTab],
          [say('quality.processControl'), <ProcessCard key="process" line={line} selection={selection} />],
          [
            say('chart.throughput'),
            <Card key="throughput">
              <ThroughputCharts throughput={throughput} selection={selection} />
            </Card>,
          ],
          [
            say('quality.fixtureHealth'),
            <Card key="fixtures" about={say(fixtures.length === 0 ? 'quality.noRunFilter' : 'quality.eachPoseLatest')}>
              {fixtures.length > 0 && <FixtureHealthTable fixtures={fixtures} />}
            </Card>,
          ],
        ]}
      />
    </>
  );
});
