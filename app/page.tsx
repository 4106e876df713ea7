import { StationScreen } from '@/components/station/screen';
import { Empty } from '@/components/ui/layout';
import { Link } from '@/components/ui/link';
import { page } from '@/components/ui/page';
import { languageNames } from '@/components/ui/visitor';
import { BUILT_IN_RECIPES } from '@/lib/recipes/built-in';
import { listRecipes } from '@/lib/records/recipes/find';
import { listRuns } from '@/lib/records/runs/list';
import { findSetting } from '@/lib/records/settings/settings';
import { confined } from '@/lib/roles/confine';
import { may } from '@/lib/roles/roles';
import { hasHands } from '@/lib/services';
import './station.css';

export default page(
  'operate',
  async ({ voice, station, database, caller, recipeView, query }) => {
    const { say } = voice;
    if (!station) {
      return (
        <Empty title={say('screen.stationNoRig')}>
          <p>
            {say('screen.servesRecordsAlone')} <Link href="/line">{say('screen.line')}</Link> {say('screen.or')}{' '}
            <Link href="/plant">{say('screen.plant')}</Link>.
          </p>
        </Empty>
      );
    }
    // This page must open with the database away, because it is where the operator is told of that.
    const recipes = await listRecipes(database, recipeView).catch(() => BUILT_IN_RECIPES);
    const offered = await findSetting(database, 'offered', station.rig.station, station.simulated).then(
      (setting) => setting.recipes,
      (): string[] => [],
    );
    const empty = await listRuns(database, confined(caller, {}), 1).then(
      ({ runs }) => runs.length === 0,
      () => false,
    );
    return (
      <StationScreen
        initial={station.sockets.map(({ view }) => view)}
        languages={languageNames()}
        recipes={recipes.map(({ name }) => name).filter((name) => offered.length === 0 || offered.includes(name))}
        places={station.rig.sockets.map(({ place }) => place)}
        hasHands={hasHands(station)}
        missed={query.scanned !== undefined}
        firstStart={empty && hasHands(station) && may(caller, 'export')}
      />
    );
  },
  'station',
);
