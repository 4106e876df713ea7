import { FilterBar } from '@/components/filters/filter-bar';
import { ComparisonTable } from '@/components/quality/comparison';
import { Card, Empty } from '@/components/ui/layout';
import { Link } from '@/components/ui/link';
import { queryFor, runsHref } from '@/components/ui/links';
import { page } from '@/components/ui/page';
import { SimulatedBadge } from '@/components/ui/simulated';
import { titled } from '@/components/ui/visitor';
import { parseOrRefuse } from '@/lib/core/errors';
import { fixed } from '@/lib/core/phrase';
import { compare, compareQuerySchema, selectionOf } from '@/lib/quality/compare';
import { COUNTED } from '@/lib/quality/counted';
import { filledIn } from '@/lib/quality/line';
import { MAX_RUNS } from '@/lib/quality/process/process';
import { isReversed } from '@/lib/records/filter';
import { countRuns, MOST_COUNTED } from '@/lib/records/runs/list';
import { confined } from '@/lib/roles/confine';

export const generateMetadata = titled('compare.compare');

export default page('read', async ({ voice: { say, timeZone }, database, caller, query }) => {
  const given = confined(caller, parseOrRefuse(compareQuerySchema, query, 'The filter'));
  const sides = await Promise.all(
    (['a', 'b'] as const).map(async (side) => {
      const filter = await filledIn(database, selectionOf(given, side), timeZone);
      return { side, filter, runs: await countRuns(database, { ...filter, ...COUNTED.completed }) };
    }),
  );
  const starts = Object.fromEntries(sides.map(({ side, filter }) => [`${side}.from`, filter.from]));
  const compared = sides.some(({ filter }) => isReversed(filter))
    ? null
    : await compare(database, { ...given, ...starts });
  return (
    <>
      <h1>
        {say('compare.compare')} <SimulatedBadge simulated={sides[0].filter.source === 'simulated'} />
      </h1>
      {sides.map(({ side, filter, runs }) => {
        const { units = 0, passedFirst = 0 } = compared?.[side] ?? {};
        const shared = (side === 'b' && compared?.shared) || 0;
        return (
          <Card key={side} title={side.toUpperCase()}>
            <FilterBar filter={filter} prefix={`${side}.`} label={side.toUpperCase()} />
            <Link href={runsHref(queryFor(filter), COUNTED.completed)}>
              {say(runs > MOST_COUNTED ? 'runs.over' : 'quality.runCount', { n: Math.min(runs, MOST_COUNTED) })}
            </Link>
            {units > 0 &&
              ` · ${say('quality.firstPassYield')} ${say('quality.n', { n: fixed((100 * passedFirst) / units, 1) })}`}
            {shared > 0 && `, ${say('compare.shared', { n: shared })}`}
            {runs > MAX_RUNS && ` · ${say('quality.overLatestCompleted', { n: MAX_RUNS })}`}
          </Card>
        );
      })}
      {!compared?.measurements.length ? (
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
