import { Inspection } from '@/components/inspection/inspection';
import { page } from '@/components/ui/page';
import { may } from '@/lib/access/roles';

export const metadata = { title: 'Inspect' };

export default page('survey', ({ station, caller }) => (
  <>
    <h1>Inspect</h1>
    <Inspection
      sockets={(station?.sockets ?? []).map(({ view }) => ({ name: view.socket, recipe: view.setup.recipe }))}
      hasHands={Boolean(station?.allHands.length)}
      mayConfigure={may(caller, 'configure')}
    />
  </>
));
