import Link from 'next/link';
import { FillHistory } from '@/components/quality/fill-history';
import { ExportLinks } from '@/components/runs/export-links';
import { FilterForm, hrefWith } from '@/components/runs/filter-form';
import { RunsTable } from '@/components/runs/runs-table';
import { Card, Empty } from '@/components/ui/layout';
import { page } from '@/components/ui/page';
import { confined } from '@/lib/access/confine';
import { may } from '@/lib/access/roles';
import { parseOrRefuse } from '@/lib/errors';
import { runFilterSchema } from '@/lib/records/filter';
import { listRecipes } from '@/lib/records/recipes/find';
import { listRuns } from '@/lib/records/runs/list';

const PAGE_SIZE = 50;

export const metadata = { title: 'Runs' };

export default page('read', async ({ database, caller, recipeView, fillHistory, query: { after, ...query } }) => {
  const given = parseOrRefuse(runFilterSchema, query, 'The filter');
  const filter = confined(caller, given);
  const [{ runs, next }, recipes] = await Promise.all([
    listRuns(database, filter, PAGE_SIZE, after?.toString()),
    listRecipes(database, recipeView),
  ]);
  const filtered = Object.keys(given).length > 0;
  return (
    <>
      <h1>Runs</h1>
      <FilterForm
        path="/runs"
        filter={filter}
        recipes={recipes.map(({ name }) => name)}
        fields={['serial', 'outcome', 'recipe', 'lot', 'station', 'fixture', 'operator', 'source', 'from', 'to']}
      />
      {runs.length === 0 ? (
        <Empty title={filtered ? 'No run matches this filter' : 'No runs yet'}>
          <p>
            {filtered ? (
              'A serial must be whole, and in its own letter case.'
            ) : (
              <Link href="/">Scan a unit at the station.</Link>
            )}
          </p>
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
            {after && <Link href={hrefWith('/runs', query)}>Newest runs</Link>}
            {next && <Link href={hrefWith('/runs', query, { after: next })}>Older runs</Link>}
          </p>
        </Card>
      )}
    </>
  );
});
