import Link from 'next/link';
import { DispositionsTable } from '@/components/quality/dispositions-table';
import { FillHistory } from '@/components/quality/fill-history';
import { GoldenChecks } from '@/components/quality/golden-checks';
import { StudyTables } from '@/components/quality/study-card';
import { FilterForm, hrefWith } from '@/components/runs/filter-form';
import { SimulatedBadge } from '@/components/ui/badges';
import { Card } from '@/components/ui/layout';
import { page } from '@/components/ui/page';
import { confined } from '@/lib/access/confine';
import { parseOrRefuse } from '@/lib/errors';
import { goldenStudy, studyQuerySchema } from '@/lib/quality/golden-study';
import { usualSource } from '@/lib/quality/line';
import { listStandings } from '@/lib/records/dispositions/find';
import { listRecipes } from '@/lib/records/recipes/find';
import { listStations } from '@/lib/records/stations/list';

export const metadata = { title: 'Golden units' };

export default page('read', async ({ database, caller, recipeView, query, fillHistory }) => {
  const given = confined(caller, parseOrRefuse(studyQuerySchema, query, 'The filter'));
  const filter = { ...given, source: given.source ?? (await usualSource(database)) };
  const [standings, stations, study, recipes] = await Promise.all([
    listStandings(database, caller),
    listStations(database, caller),
    goldenStudy(database, filter),
    listRecipes(database, recipeView),
  ]);
  const golden = standings.filter(({ state }) => state === 'golden');
  const other = filter.by === 'operator' ? 'station' : 'operator';
  return (
    <>
      <h1>Golden units</h1>
      <Card about="A golden unit is scanned and posed like any other, but is never written and never counts in yield. Each check must agree with its first.">
        {golden.length > 0 ? (
          <DispositionsTable entries={golden} />
        ) : (
          <>
            <p>
              There are none yet. <Link href="/units">Find a unit</Link>, and choose “Make golden”.
            </p>
            {fillHistory && <FillHistory />}
          </>
        )}
      </Card>
      {stations.map((station) => (
        <GoldenChecks key={station.name} database={database} caller={caller} station={station} />
      ))}
      <FilterForm
        path="/golden"
        filter={filter}
        recipes={recipes.map(({ name }) => name)}
        fields={['from', 'to', 'recipe', 'station', 'fixture', 'source']}
        oneSource
      />
      <Card
        title={
          <>
            Gauge R&R by {filter.by} <SimulatedBadge simulated={filter.source === 'simulated'} />
          </>
        }
        about={
          !study &&
          'A study needs two golden units or more, each checked at least twice. Have each operator do that, in mixed order.'
        }
      >
        {study && <StudyTables study={study} />}
        <p>
          <Link href={hrefWith('/golden', query, { by: other })}>Compare {other}s instead</Link>
        </p>
      </Card>
    </>
  );
});
