import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import { fixed } from '@/lib/core/phrase';
import { capitalise } from '@/lib/core/voice';
import type { Query } from '@/lib/http/request';
import { COUNTED } from '@/lib/quality/counted';
import type { Line } from '@/lib/quality/line';
import { FACTORS, type Factor } from '@/lib/quality/yield';
import { yieldLimits } from '@/lib/quality/yield-limits';
import { Card, Table } from '../ui/layout';
import { Link } from '../ui/link';
import { compareHref, hrefWith, runsHref } from '../ui/links';
import { Tabs } from '../ui/tabs';

const MOST_ROWS = 8;

export function BreakdownCard({ line, selection }: { line: Line; selection: Query }): ReactNode {
  const { say, word, language } = useVoice();
  const usual = line.yield.passedFirst / line.yield.units;
  const link = (text: string, href: string): ReactNode => <Link href={href}>{text}</Link>;
  const tableOf = (factor: Factor): ReactNode => (
    <Table
      label={word(capitalise(factor))}
      headings={[
        word(capitalise(factor)),
        `#${say('quality.firstPassYield')}`,
        `#${say('quality.runs')}`,
        say('compare.compare'),
      ]}
      rows={line.breakdown[factor].slice(0, MOST_ROWS).map(({ value, filter, runs, units, passedFirst }) => {
        const own = { ...selection, ...filter };
        const share = say('quality.n', { n: fixed((100 * passedFirst) / (units || 1), 1) });
        const isLow = units > 0 && passedFirst / units < yieldLimits(usual, units)[0];
        return [
          <span key="name" className="name" translate="no">
            {link(value, hrefWith('/line', own))}
          </span>,
          units === 0 ? null : (
            <>
              {isLow && <span className="badge error">{say('quality.low')}</span>}{' '}
              {link(share, runsHref(own, COUNTED.units))}
            </>
          ),
          link(runs.toLocaleString(language), runsHref(own, COUNTED.finished)),
          link(say('compare.withRest'), compareHref(own, selection)),
        ];
      })}
    />
  );
  return (
    <Card title={say('quality.lowestYield')}>
      <Tabs
        name="by"
        label={say('quality.lowestYield')}
        tabs={FACTORS.map((one) => [word(capitalise(one)), tableOf(one)])}
      />
    </Card>
  );
}
