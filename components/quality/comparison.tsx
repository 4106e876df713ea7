import type { ReactNode } from 'react';
import { useVoice } from '#voice';
import type { Compared } from '@/lib/quality/compare';
import { measurementTitle } from '@/lib/records/titles';
import { Table } from '../ui/layout';

type Row = Compared['measurements'][number];

/** Each side from its 5th percentile to its 95th, with its median. */
function Spreads({ a, b }: Row): ReactNode {
  const least = Math.min(a.low, b.low);
  const at = (value: number): number => 16 + (140 * (value - least)) / (Math.max(a.high, b.high) - least || 1);
  return (
    <svg className="spreads" viewBox="0 0 160 22" aria-hidden>
      {[a, b].map(({ low, median, high }, side) => (
        <g key={side} className={side ? 'b' : 'a'} transform={`translate(0 ${6 + 10 * side})`}>
          <text y={3}>{side ? 'B' : 'A'}</text>
          <line x1={at(low)} x2={at(high)} />
          <circle cx={at(median)} r={3.5} />
        </g>
      ))}
    </svg>
  );
}

export function ComparisonTable({ measurements }: Pick<Compared, 'measurements'>): ReactNode {
  const { say, figure } = useVoice();
  return (
    <Table
      label={say('runs.measurements')}
      headings={[
        say('quality.measurement'),
        ...['A', 'B'].flatMap((side) => [`#${say('chart.median')} ${side}`, `#σ ${side}`]),
        '#(A − B) / σ',
        '5 % … 95 %',
        say('runs.result'),
      ]}
      rows={measurements.map((one) => [
        `${measurementTitle(one.name, say)}, ${one.unit}`,
        ...[one.a.median, one.a.sigma, one.b.median, one.b.sigma, one.sigmas].map(figure),
        <Spreads key="spreads" {...one} />,
        one.differs ? <span className="badge error">{say('compare.differs')}</span> : say('compare.alike'),
      ])}
    />
  );
}
