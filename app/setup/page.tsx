import { OfferedCard } from '@/components/setup/offered-card';
import { PlantCard } from '@/components/setup/plant-card';
import { RigSetup } from '@/components/setup/rig-setup';
import { SocketLabels } from '@/components/setup/socket-labels';
import { page } from '@/components/ui/page';
import { titled } from '@/components/ui/visitor';
import { ADAPTER_NAMES } from '@/hardware/adapters/catalogue';
import { listPorts } from '@/hardware/discover';
import { listRecipes } from '@/lib/records/recipes/find';
import { findSetting } from '@/lib/records/settings/settings';
import './labels.css';

export const generateMetadata = titled('navigation.setUp');

export default page('configure', async ({ database, caller, station, recipeView }) => {
  const simulated = station?.simulated ?? caller.simulated;
  // The rig can be set up with the database away.
  const known = await Promise.all([
    findSetting(database, 'plant', '', caller.simulated),
    findSetting(database, 'offered', station?.rig.station ?? '', simulated),
    listRecipes(database, recipeView),
  ]).catch(() => null);
  return (
    <>
      <h1>Set up a rig</h1>
      <RigSetup ports={await listPorts()} types={ADAPTER_NAMES} simulated={caller.simulated} />
      {station && station.sockets.length > 1 && (
        <SocketLabels station={station.rig.station} sockets={station.rig.sockets.map(({ name }) => name)} />
      )}
      {known && station && (
        <OfferedCard
          station={station.rig.station}
          simulated={simulated}
          recipes={known[2].map(({ name }) => name)}
          offered={known[1].recipes}
        />
      )}
      {known && <PlantCard plant={known[0]} simulated={caller.simulated} />}
    </>
  );
});
