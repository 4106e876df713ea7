import Link from 'next/link';
import { StationScreen } from '@/components/station/screen';
import { Empty } from '@/components/ui/layout';
import { page } from '@/components/ui/page';
import { confined } from '@/lib/access/confine';
import { may } from '@/lib/access/roles';
import { BUILT_IN_RECIPES } from '@/lib/recipes/built-in';
import { listRecipes } from '@/lib/records/recipes/find';
import { listRuns } from '@/lib/records/runs/list';
import './station.css';

export default page(
  'operate',
  async ({ station, database, caller, recipeView }) => {
    if (!station) {
      return (
        <Empty title="This station has no rig">
          <p>
            It serves the records alone. See <Link href="/line">the line</Link> or <Link href="/plant">the plant</Link>.
          </p>
        </Empty>
      );
    }
    // This page must open with the database away, because it is where the operator is told of that.
    const recipes = await listRecipes(database, recipeView).catch(() => BUILT_IN_RECIPES);
    const empty = await listRuns(database, confined(caller, {}), 1).then(
      ({ runs }) => runs.length === 0,
      () => false,
    );
    return (
      <StationScreen
        initial={station.sockets.map(({ view }) => view)}
        recipes={recipes.map(({ name }) => name)}
        hasHands={station.allHands.length > 0}
        firstStart={empty && station.allHands.length > 0 && may(caller, 'export')}
      />
    );
  },
  'station',
);
