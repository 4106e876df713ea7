import { z } from 'zod';
import { FilterBar } from '@/components/filters/filter-bar';
import { FillHistory } from '@/components/quality/fill-history';
import { RunList } from '@/components/runs/run-list';
import { Card, Empty } from '@/components/ui/layout';
import { Link } from '@/components/ui/link';
import { hrefWith, queryFor } from '@/components/ui/links';
import { page } from '@/components/ui/page';
import { SimulatedBadge } from '@/components/ui/simulated';
import { titled } from '@/components/ui/visitor';
import { parseOrRefuse } from '@/lib/core/errors';
import { usualSource } from '@/lib/quality/line';
import { runFilterSchema } from '@/lib/records/filter';
import { withStoredSerials } from '@/lib/records/runs/find';
import { countRuns, countUnits, listRuns, MOST_COUNTED, SORTS } from '@/lib/records/runs/list';
import { confined } from '@/lib/roles/confine';
import { may } from '@/lib/roles/roles';

const PAGE_SIZE = 50;

const querySchema = runFilterSchema.extend({ sort: z.enum(SORTS).default('-started'), after: z.string().optional() });

export const generateMetadata = titled('quality.runs');

export default page('read', async ({ voice: { say }, database, caller, fillHistory, query }) => {
  const { sort, after, ...given } = parseOrRefuse(querySchema, query, 'The filter');
  const typed = confined(caller, given);
  typed.source ??= await usualSource(database);
  const filter = await withStoredSerials(database, typed);
  const [{ runs, next }, count, units] = await Promise.all([
    listRuns(database, filter, PAGE_SIZE, after, sort),
    countRuns(database, filter),
    countUnits(database, filter),
  ]);
  const filtered = Object.keys(given).some((name) => name !== 'source');
  return (
    <>
      <h1>
        {say('quality.runs')} <SimulatedBadge simulated={filter.source === 'simulated'} />
      </h1>
      <FilterBar
        filter={filter}
        fields={['outcome', 'cause', 'lot', 'station', 'socket', 'fixture', 'operator', 'recipe', 'source']}
      />
      {runs.length === 0 ? (
        <Empty title={filtered ? say('runs.noRunMatches') : say('runs.noRunsYet')}>
          {!filtered && (
            <p>
              <Link href="/">{say('runs.scanUnitStation')}</Link>
            </p>
          )}
          {!filtered && fillHistory && <FillHistory />}
        </Empty>
      ) : (
        <Card>
          <RunList
            key={JSON.stringify(filter)}
            runs={runs}
            filter={queryFor(filter)}
            sort={sort}
            count={say(count > MOST_COUNTED ? 'runs.over' : 'quality.runCount', { n: Math.min(count, MOST_COUNTED) })}
            units={count > MOST_COUNTED ? null : say('runs.ofUnits', { n: units })}
            mayDecide={may(caller, 'decide')}
            mayExport={may(caller, 'export')}
          />
          <p className="row">
            {after && <Link href={hrefWith('/runs', query, { after: undefined })}>{say('runs.firstPage')}</Link>}
            {next && <Link href={hrefWith('/runs', query, { after: next })}>{say('runs.nextPage')}</Link>}
          </p>
        </Card>
      )}
    </>
  );
});
