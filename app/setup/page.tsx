import { RigSetup } from '@/components/setup/rig-setup';
import { page } from '@/components/ui/page';
import { titled } from '@/components/ui/visitor';
import { ADAPTER_NAMES } from '@/hardware/adapters/catalogue';
import { listPorts } from '@/hardware/discover';

export const generateMetadata = titled('navigation.setUp');

export default page('configure', async ({ caller }) => (
  <>
    <h1>Set up a rig</h1>
    <RigSetup ports={await listPorts()} types={ADAPTER_NAMES} simulated={caller.simulated} />
  </>
));
