import { Inspection } from '@/components/inspection/inspection';
import { page } from '@/components/ui/page';
import { titled } from '@/components/ui/visitor';
import { may } from '@/lib/roles/roles';
import { hasHands } from '@/lib/services';

export const generateMetadata = titled('navigation.inspect');

export default page('survey', ({ station, caller }) => (
  <>
    <h1>Inspect</h1>
    <Inspection
      sockets={(station?.sockets ?? []).map(({ view }) => ({ name: view.socket, recipe: view.setup.recipe }))}
      hasHands={station !== null && hasHands(station)}
      mayConfigure={may(caller, 'configure')}
    />
  </>
));
