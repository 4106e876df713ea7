import { FilterBar } from '@/components/filters/filter-bar';
import { FindingsList } from '@/components/quality/findings';
import { Card } from '@/components/ui/layout';
import { queryFor } from '@/components/ui/links';
import { page } from '@/components/ui/page';
import { SimulatedBadge } from '@/components/ui/simulated';
import { titled } from '@/components/ui/visitor';
import { parseOrRefuse } from '@/lib/core/errors';
import { MOST_SEARCHED } from '@/lib/quality/findings/findings';
import { filledIn } from '@/lib/quality/line';
import { selectionSchema } from '@/lib/records/filter';
import { confined } from '@/lib/roles/confine';
import { may } from '@/lib/roles/roles';

export const generateMetadata = titled('finding.findings');

export default page('read', async ({ voice: { say }, database, caller, query }) => {
  const selection = await filledIn(database, confined(caller, parseOrRefuse(selectionSchema, query, 'The filter')));
  return (
    <>
      <h1>
        {say('finding.findings')} <SimulatedBadge simulated={selection.source === 'simulated'} />
      </h1>
      <FilterBar filter={selection} />
      <Card about={say('finding.aboutSearch', { n: MOST_SEARCHED })}>
        <FindingsList selection={queryFor(selection)} mayDecide={may(caller, 'decide')} />
      </Card>
    </>
  );
});
