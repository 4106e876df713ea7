import { FilterBar } from '@/components/filters/filter-bar';
import { DispositionsTable } from '@/components/quality/dispositions-table';
import { FillHistory } from '@/components/quality/fill-history';
import { GoldenChecks } from '@/components/quality/golden-checks';
import { StudyTables } from '@/components/quality/study-card';
import { Card } from '@/components/ui/layout';
import { Link } from '@/components/ui/link';
import { hrefWith } from '@/components/ui/links';
import { page } from '@/components/ui/page';
import { SimulatedBadge } from '@/components/ui/simulated';
import { titled } from '@/components/ui/visitor';
import { parseOrRefuse } from '@/lib/core/errors';
import { goldenStudy, studyQuerySchema } from '@/lib/quality/golden-study';
import { usualSource } from '@/lib/quality/line';
import { listStandings } from '@/lib/records/dispositions/find';
import { listStations } from '@/lib/records/stations/list';
import { confined } from '@/lib/roles/confine';

export const generateMetadata = titled('quality.goldenUnits');

export default page('read', async ({ voice, database, caller, query, fillHistory }) => {
  const { say } = voice;
  const given = confined(caller, parseOrRefuse(studyQuerySchema, query, 'The filter'));
  const filter = { ...given, source: given.source ?? (await usualSource(database)) };
  const [standings, stations, study] = await Promise.all([
    listStandings(database, caller),
    listStations(database, caller),
    goldenStudy(database, filter),
  ]);
  const golden = standings.filter(({ state }) => state === 'golden');
  const other = filter.by === 'operator' ? 'station' : 'operator';
  return (
    <>
      <h1>{say('quality.goldenUnits')}</h1>
      <Card about={say('quality.goldenUnitScanned')}>
        {golden.length > 0 ? (
          <DispositionsTable entries={golden} />
        ) : (
          <>
            <p>
              {say('quality.thereNoneYet')} <Link href="/units">{say('quality.findUnitChoose')}</Link>
            </p>
            {fillHistory && <FillHistory />}
          </>
        )}
      </Card>
      {stations.map((station) => (
        <GoldenChecks key={station.name} database={database} caller={caller} station={station} />
      ))}
      <FilterBar filter={filter} fields={['recipe', 'station', 'fixture', 'source']} />
      <Card
        title={
          <>
            {say(filter.by === 'operator' ? 'quality.gaugeRR' : 'quality.gaugeRRStation')}{' '}
            <SimulatedBadge simulated={filter.source === 'simulated'} />
          </>
        }
        about={!study && say('quality.studyNeedsTwo')}
      >
        {study && <StudyTables study={study} />}
        <p>
          <Link href={hrefWith('/golden', query, { by: other })}>
            {say(other === 'operator' ? 'quality.compareOperatorsInstead' : 'quality.compareStationsInstead')}
          </Link>
        </p>
      </Card>
    </>
  );
});
