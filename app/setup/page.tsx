import { OfferedCard } from '@/components/setup/offered-card';
import { PlantCard } from '@/components/setup/plant-card';
import { RigSetup } from '@/components/setup/rig-setup';
import { SocketLabels } from '@/components/setup/socket-labels';
import { ZoneCard } from '@/components/setup/zone-card';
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
  const [plant, zone, offered, recipes] = await Promise.all([
    findSetting(database, 'plant', '', caller.simulated),
    findSetting(database, 'zone', '', caller.simulated),
    findSetting(database, 'offered', station?.rig.station ?? '', simulated),
    listRecipes(database, recipeView),
  ]).catch(() => []);
  return (
    <>
      <h1>Set up a rig</h1>
      <RigSetup ports={await listPorts()} types={ADAPTER_NAMES} simulated={caller.simulated} />
      {station && station.sockets.length > 1 && (
        <SocketLabels station={station.rig.station} sockets={station.rig.sockets.map(({ name }) => name)} />
      )}
      {offered && recipes && station && (
        <OfferedCard
          station={station.rig.station}
          simulated={simulated}
          recipes={recipes.map(({ name }) => name)}
          offered={offered.recipes}
        />
      )}
      {zone && <ZoneCard chosen={zone.timeZone} simulated={caller.simulated} />}
      {plant && <PlantCard plant={plant} simulated={caller.simulated} />}
    </>
  );
});
