import Link from 'next/link';
import { FillHistory } from '@/components/quality/fill-history';
import { ExportLinks } from '@/components/runs/export-links';
import { FilterForm, hrefWith } from '@/components/runs/filter-form';
import { RunsTable } from '@/components/runs/runs-table';
import { Card, Empty } from '@/components/ui/layout';
import { page } from '@/components/ui/page';
import { titled } from '@/components/ui/visitor';
import { confined } from '@/lib/access/confine';
import { may } from '@/lib/access/roles';
import { parseOrRefuse } from '@/lib/errors';
import { runFilterSchema } from '@/lib/records/filter';
import { listRecipes } from '@/lib/records/recipes/find';
import { listRuns } from '@/lib/records/runs/list';

const PAGE_SIZE = 50;

export const generateMetadata = titled('quality.runs');

export default page(
  'read',
  async ({ voice, database, caller, recipeView, fillHistory, query: { after, ...query } }) => {
    const { say } = voice;
    const given = parseOrRefuse(runFilterSchema, query, 'The filter');
    const filter = confined(caller, given);
    const [{ runs, next }, recipes] = await Promise.all([
      listRuns(database, filter, PAGE_SIZE, after?.toString()),
      listRecipes(database, recipeView),
    ]);
    const filtered = Object.keys(given).length > 0;
    return (
      <>
        <h1>{say('quality.runs')}</h1>
        <FilterForm
          path="/runs"
          filter={filter}
          recipes={recipes.map(({ name }) => name)}
          fields={['serial', 'outcome', 'recipe', 'lot', 'station', 'fixture', 'operator', 'source', 'from', 'to']}
        />
        {runs.length === 0 ? (
          <Empty title={filtered ? say('runs.noRunMatches') : say('runs.noRunsYet')}>
            <p>{filtered ? say('runs.serialMustWhole') : <Link href="/">{say('runs.scanUnitStation')}</Link>}</p>
            {!filtered && fillHistory && <FillHistory />}
          </Empty>
        ) : (
          <Card>
            <p>
              {may(caller, 'export') && (
                <ExportLinks query={query} formats={['csv', 'xlsx', 'json', 'openhtf', 'samples']} />
              )}
            </p>
            <RunsTable runs={runs} />
            <p className="row">
              {after && <Link href={hrefWith('/runs', query)}>{say('runs.newestRuns')}</Link>}
              {next && <Link href={hrefWith('/runs', query, { after: next })}>{say('runs.olderRuns')}</Link>}
            </p>
          </Card>
        )}
      </>
    );
  },
);
