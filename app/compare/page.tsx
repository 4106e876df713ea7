import { FilterBar } from '@/components/filters/filter-bar';
import { ComparisonTable } from '@/components/quality/comparison';
import { Card, Empty } from '@/components/ui/layout';
import { Link } from '@/components/ui/link';
import { hrefWith, queryFor } from '@/components/ui/links';
import { page } from '@/components/ui/page';
import { SimulatedBadge } from '@/components/ui/simulated';
import { titled } from '@/components/ui/visitor';
import { confined } from '@/lib/access/confine';
import { parseOrRefuse } from '@/lib/errors';
import { fixed } from '@/lib/language/phrase';
import { compare, compareQuerySchema, selectionOf } from '@/lib/quality/compare';
import { settled } from '@/lib/quality/line';

export const generateMetadata = titled('compare.compare');

export default page('read', async ({ voice: { say }, database, caller, query }) => {
  const given = confined(caller, parseOrRefuse(compareQuerySchema, query, 'The filter'));
  const compared = await compare(database, given);
  const sides = {
    a: await settled(database, selectionOf(given, 'a')),
    b: await settled(database, selectionOf(given, 'b')),
  };
  return (
    <>
      <h1>
        {say('compare.compare')} <SimulatedBadge simulated={sides.a.source === 'simulated'} />
      </h1>
      {(['a', 'b'] as const).map((side) => {
        const { runs, units, passedFirst } = compared[side];
        return (
          <Card key={side} title={side.toUpperCase()}>
            <FilterBar filter={sides[side]} prefix={`${side}.`} label={side.toUpperCase()} />
            <Link href={hrefWith('/runs', queryFor(sides[side]))}>{say('quality.runCount', { n: runs })}</Link>
            {units > 0 &&
              ` · ${say('quality.firstPassYield')} ${say('quality.n', { n: fixed((100 * passedFirst) / units, 1) })}`}
            {side === 'b' && compared.shared > 0 && ` · ${say('compare.shared', { n: compared.shared })}`}
          </Card>
        );
      })}
      {compared.measurements.length === 0 ? (
        <Empty title={say('compare.choose')}>
          <p>{say('compare.how')}</p>
        </Empty>
      ) : (
        <Card about={say('compare.about')}>
          <ComparisonTable measurements={compared.measurements} />
        </Card>
      )}
    </>
  );
});
